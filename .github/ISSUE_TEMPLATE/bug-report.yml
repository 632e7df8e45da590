name: Bug report
description: Tell us what went wrong, or how E-Keys behaved with your instrument.
body:
  - type: dropdown
    id: instrument
    attributes:
      label: Which instrument do you have?
      options:
        - E-56
        - E-86
        - E-96
        - E-09
        - LX-15e
        - DP90e
        - DP90Se
        - Only the emulated keyboard
        - Another instrument
    validations:
      required: true
  - type: textarea
    id: what-happened
    attributes:
      label: What happened?
      description: >-
        Say what you did, what you expected, and what you saw or heard instead. Include any message word for word. If
        the keyboard has an arranger mode and a GM/GS mode, say which it was in.
    validations:
      required: true
  - type: textarea
    id: hardware-report
    attributes:
      label: Hardware report
      description: >-
        In E-Keys, choose **Keyboard > Connection doctor…** and press **Hardware report…**. Then drag the file into this
        box. It changes nothing on the keyboard. If your keyboard has two modes, a report from each helps most. The
        report holds the settings, programs and songs that were read, and anyone can see what you attach. If you cannot
        make one, or used no real instrument, say so here.
    validations:
      required: true
  - type: input
    id: version
    attributes:
      label: Which version of E-Keys is it?
      description: You find it under **About E-Keys**.
    validations:
      required: true
  - type: input
    id: computer
    attributes:
      label: Which system and MIDI interface do you use?
      placeholder: Windows 11, with a Roland UM-ONE
