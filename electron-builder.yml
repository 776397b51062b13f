appId: io.github.rf04-studio
directories:
  output: release
files:
  - dist/**
  - '!dist/rf04.js'
  - resources/firmware/images/**
# `usb` comes prebuilt for Node-API.
npmRebuild: false
linux:
  target: dir
  category: Development
  executableName: rf04-studio
win:
  target: dir
mac:
  target: dir
  category: public.app-category.developer-tools
