name: Installers

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      # npm installs only the host's own USB binary, so each system builds for itself.
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npm run installers
      - name: Install the deb, and start it and the AppImage once
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y ./release/*.deb
          rf04 --version
          xvfb-run -a npx tsx scripts/start-once.ts /usr/bin/rf04-studio
          APPIMAGE_EXTRACT_AND_RUN=1 xvfb-run -a npx tsx scripts/start-once.ts release/*.AppImage
      - name: Install the app, and start it once
        if: runner.os == 'Windows'
        run: |
          Start-Process -Wait (Get-Item release/*.exe).FullName '/S'
          npx tsx scripts/start-once.ts "$env:ProgramFiles/RF04 Studio/RF04 Studio.exe"
      - name: Mount the image, and start the app once
        if: runner.os == 'macOS'
        run: |
          hdiutil attach release/*.dmg -mountpoint "$RUNNER_TEMP/app"
          npx tsx scripts/start-once.ts "$RUNNER_TEMP/app/RF04 Studio.app/Contents/MacOS/RF04 Studio"
      - uses: actions/upload-artifact@v4
        with:
          name: installers-${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.exe
            release/*.dmg
