appId: io.github.rf04-studio
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
publish: null
directories:
  output: release
  buildResources: resources
files:
  - dist/{electron,preload,worker,command-thread,rf04,commands,grammars}.js
  - dist/page/**
  - resources/firmware/images/*.hex
  - resources/firmware/bridge/*
  - resources/firmware/{lib,starter}/**
  - '!node_modules/@types/**'
  - '!node_modules/**/*.{map,ts}'
# "rf04 firmware new" copies these as folders.
asarUnpack:
  - resources/firmware/{lib,starter}/**
# `usb` and `serialport` come prebuilt for Node-API.
npmRebuild: false
# scripts/package.ts also turns off grantFileProtocolExtraPrivileges, which Electron 25 lacks.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
# Only our own types, since these become the default. Each system is offered the others below.
fileAssociations:
  - ext: rf04log
    name: RF04Studio.Recording
    description: RF04 Studio recording
    mimeType: application/x-rf04-recording
    role: Viewer
    rank: Owner
  - ext: rf04backup
    name: RF04Studio.Backup
    description: RF04 Studio flash backup
    mimeType: application/x-rf04-backup
    role: Viewer
    rank: Owner

linux:
  target: [AppImage, deb]
  category: Development;Electronics
  executableName: rf04-studio
  executableArgs: ['%F']
  syncDesktopName: true
  # scripts/package.ts sets another productName on Linux, for the folder under /opt.
  desktop:
    entry:
      Name: RF04 Studio
  synopsis: Workbench for SmartRF04EB boards
  # A deb must have a maintainer's address and a home page. The project has neither, so these are reserved names.
  maintainer: The RF04 Studio contributors <nobody@rf04-studio.invalid>
extraMetadata:
  homepage: https://rf04-studio.invalid
toolsets:
  # The default one needs libfuse2, and its menu entry turns the sandbox off.
  appimage: 1.0.3
deb:
  packageCategory: electronics
  # The default list lacks the last two, without which Electron does not start.
  depends: [libgtk-3-0, libnss3, xdg-utils, libgbm1, libasound2t64 | libasound2]
  recommends: []
  mimeTypes: [text/x-hex, application/x-smartrf-studio]
  afterInstall: resources/linux/after-install.sh
  fpm:
    - resources/linux/rf04=/usr/bin/rf04
    - resources/udev/70-rf04-studio.rules=/usr/lib/udev/rules.d/70-rf04-studio.rules
    - resources/linux/other-types.xml=/usr/share/mime/packages/rf04-studio-other-types.xml

win:
  target: nsis
  extraFiles:
    - from: resources/windows/rf04.cmd
      to: rf04.cmd
nsis:
  oneClick: false
  # electron-builder supports file associations only then.
  perMachine: true
  include: resources/windows/open-with.nsh

mac:
  target: dmg
  category: public.app-category.developer-tools
  # Apple silicon runs nothing without a signature, and this ad hoc one needs no certificate.
  identity: '-'
  hardenedRuntime: false
  fileAssociations:
    - ext: [hex, ihx]
      name: Intel HEX firmware
      role: Viewer
      rank: Alternate
    - ext: [srfs1100, srfs1100e, srfs1101, srfs1150, srfs2500, srfs2550]
      name: SmartRF Studio project
      role: Viewer
      rank: Alternate
