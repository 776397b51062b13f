# Two boards run the stand-alone PER tester, worked by their buttons alone.
boards:
  master: { chip: CC1101 }
  slave: { chip: CC1101 }
air: { pathLossDb: 80 }
steps:
  - { board: slave, press: s1, times: 2 } # into the menu, past the band
  - { board: slave, joystick: right }
  - { board: slave, expect: { lcd: 'Role < Slave >' } }
  - { board: slave, press: s1, times: 2 }
  - { board: slave, expect: { lcd: Waiting for the master, leds: { blue: true } } }
  - { board: master, press: s1, times: 7 } # every default, then start
  - { board: slave, expect: { lcd: PER 0.00 % RSSI -80 dBm }, within: 5s }
  - { board: master, expect: { lcd: PER 0.00 % RSSI -80 dBm } }
