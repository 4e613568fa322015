export default {
  "hearing.mute": "The sound card gives only silence, so it is deaf. Check its lead and level, and open the squelch.",
  "hearing.untuned":
    "What the handheld is tuned to is not known, so silence proves nothing. Say so in Settings, under Radio.",
  "hearing.tunedOutside": "The handheld is on {mhz} MHz, where no signal is watched. Correct it in Settings.",
  "hearing.handheld": "Sound card {device}: hears only {mhz} MHz, to which its receiver is tuned.",
  "hearing.deaf": "Radio deaf",
  "hearing.partlyDeaf": "Not all heard",
  "hearing.tuningUnknown": "Tuning unknown",
  "hearing.only": "Only {frequency}",
  "hearing.cannotTell": "Silence here proves nothing",
  "hearing.watch": "Watch",
  "hearing.firstBurstsLost": "watched, but about {share} of beacons’ first bursts are lost. Add a dongle",

  "bands.watched": "{bands} watched",
  "bands.one channel": "only {bands}",
  "bands.mostly missed": "{bands} mostly missed",
  "bands.unknown": "{bands}: unknown",
  "bands.deaf": "{bands}: deaf",

  "watch.watched": "watched",
  "watch.one channel": "only the channel that the handheld is tuned to",
  "watch.mostly missed": "mostly missed, since it shares a radio. Add a dongle for it",
  "watch.unknown": "unknown: silence here proves nothing",
  "watch.deaf": "deaf",

  "setting.handheld_mhz": "Handheld is tuned to (MHz)",
  "setting.handheld_mhz.help":
    "For a sound card: its receiver’s frequency, or one for each card in order. Until it is given, every band is unknown.",
} as const;
