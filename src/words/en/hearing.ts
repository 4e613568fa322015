export default {
  "hearing.mute": "The sound card gives only silence, so it is deaf. Check its lead and level, and open the squelch.",
  "hearing.untuned":
    "What the handheld is tuned to is not known, so silence proves nothing. Say so in Settings, under Advanced, Radio.",
  "hearing.tunedOutside": "The handheld is on {mhz} MHz, where no signal is watched. Correct it in Settings.",
  "hearing.handheld": "Sound card {device}: hears only {mhz} MHz, to which its receiver is tuned.",
  "hearing.range":
    "range {share, select, third {about a third} fifth {about a fifth} tenth {about a tenth} other {a twentieth or less}}",
  "hearing.noisy":
    "Noisy: {range}. The noise on {bands} is {db} dB above its quietest. Move the antenna away from chargers, screens and engines.",
  "hearing.fallen":
    "The noise on {bands} has fallen {db} dB, as when a cable is cut, so silence proves nothing. Check the antenna and its cable.",
  "hearing.antennaDoubted":
    "Broadcasts that this antenna heard before are faint or gone. Check it and its cable. If the case has moved, see Health.",
  "hearing.noisyBriefly": "Noisy: {range}",
  "hearing.noisyName": "Noisy",
  "hearing.checkAntenna": "Check the antenna",
  "hearing.unproven": "antenna unproven",
  "hearing.unprovenHelp":
    "The antenna is unproven: no broadcast has come through it yet. If it has been off since this radio was first used, its noise looks normal.",
  "hearing.quietestHelp":
    "Noise is judged by the quietest that each radio has shown. If a whole band has always been noisy, that cannot be told.",
  "hearing.title": "Hearing",
  "hearing.noise": "Noise",
  "hearing.noiseNow": "{db, number, ::sign-except-zero} dB from its quietest",
  "hearing.noiseIn": "Noise on {band}",
  "hearing.noiseAxes": "dB from its quietest, against hours from now",
  "hearing.outside": "Last heard from outside",
  "hearing.outsideWhen": "{what, select, signal {A beacon, homer or AIS device} other {A broadcast}}, {when}",
  "hearing.nothingOutside": "Nothing yet",
  "hearing.antennaOf": "Antenna of {radio}",
  "hearing.takeAsNormal": "Take this as normal",
  "hearing.takeAsNormalHelp":
    "If you have seen that the antenna is connected, as at a new site, forget what was learned before. Noise on one channel alone is still told.",

  "antenna.checking": "Checking, in moments when no beacon is due and no hunt holds the tuner…",
  "antenna.unable": "This radio cannot be checked against a broadcast.",
  "antenna.unchecked": "Not checked since it was started.",
  "antenna.heard":
    "Connected: the broadcast on {mhz} MHz came in {db, number, ::sign-except-zero} dB from before. That does not show how well it suits a beacon’s frequency.",
  "antenna.weaker":
    "The broadcast on {mhz} MHz is {db, select, gone {gone} other {{db} dB weaker}}, and no other is as it was. Check the antenna and its cable, unless the case has moved.",
  "antenna.learned":
    "A broadcast on {mhz} MHz comes in, and later checks will be compared with it. This one had nothing to compare with.",
  "antenna.none": "No broadcast that is fit to compare with was found, so nothing is proved.",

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
