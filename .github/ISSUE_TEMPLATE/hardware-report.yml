name: Report from real hardware
description: Tell us what "rf04 selftest" found on your board. A report in which everything held is just as welcome.
title: 'Hardware report: '
body:
  - type: markdown
    attributes:
      value: |
        RF04 Studio was written against datasheets and its own emulator. Run `rf04 selftest` with a SmartRF04EB plugged in, or
        `rf04 selftest --board PORT` for an Arduino with the bridge. It writes no flash, and does not transmit unless you ask.
        docs/selftest.md says what it does.
  - type: input
    id: hardware
    attributes:
      label: Board and radio module
      placeholder: Arduino Nano clone, E07-M1101D for 433 MHz
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: The content of rf04-selftest.json
      render: json
    validations:
      required: true
  - type: textarea
    id: remarks
    attributes:
      label: Anything else that worked, or did not
