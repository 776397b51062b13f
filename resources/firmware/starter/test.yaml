version: 1
boards:
  tx: { chip: CC1101, firmware: build/firmware.hex }
  rx: { chip: CC1101, firmware: build/firmware.hex }
steps:
  - { board: rx, joystick: push }
  - { board: rx, expect: { lcd: Listening } }
  - { board: tx, press: s1, times: 3 }
  - { board: tx, expect: { lcd: Sent 003 } }
  - { board: rx, expect: { lcd: Received 003 } }
