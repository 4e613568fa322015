export default {
  "pin.label": "The case's PIN",
  "pin.goOn": "Go on",
  "pin.again": "{label}, once more",
  "script.locked": "The case wants its PIN again. Touch here to give it.",
  "form.close": "Close",
  "script.refused": "The case refused this, with status {status}. It may be too large.",

  "key.wrong": "That is not the key.",
  "key.tooManyWrong": "Too many wrong keys. Wait {minutes} min.",
  "key.needed":
    "Google Earth needs a key on this network. Set one in Settings, under Advanced, Pages, and download this again.",
  "setting.fixed_pin": "Fixed PIN",
  "setting.fixed_pin.help":
    "8 to 16 digits, for someone who cannot see the case's screen. It works beside the PIN that is shown there.",
  "setting.access_key": "Key for programs",
  "setting.access_key.help":
    "16 or more letters and digits, with which programs and Google Earth may read from other networks. With a key, any computer asks those networks for it or for the PIN, as the case always does.",
  "value.fixedPin": "must be 8 to 16 digits",
  "value.ownKey": "must be 16 or more letters, digits or dashes, with no spaces",

  "menu.clock": "Time",
  "menu.clock.about": "See it, and put it right",
  "timeSource.hand": "a correction by hand",
  "clock.kept":
    "The time comes from {source, select, gps {GPS} ntp {NTP} system {this computer} other {the recording}}, and cannot be changed here.",
  "clock.consequence":
    "A correction dates again all that was logged since the case was switched on, and sets its battery clock.",
  "clock.thisDevice": "This device",
  "clock.useDevice": "Use this device's time",
  "clock.typed": "The date and time now, in UTC",
  "clock.typedHelp": "Such as 2026-01-31 12:00. UTC may not be your local time.",
  "clock.set": "Set the time",
  "clock.notATime": "That must be a UTC date and time, such as 2026-01-31 12:00.",
  "clock.implausible": "That cannot be the date. Check the year.",
  "clock.corrected": "The time is set, and what was logged since switching on is dated by it.",
  "clock.differs": "The case's time is not this device's. Check it",
} as const;
