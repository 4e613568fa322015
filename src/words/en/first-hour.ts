export default {
  "mapFile.missing": "The map file {name} is not there. Plug its stick in, or choose another under More, Maps.",
  "doppler.ifThere": "If it is there, {ellipse}",

  "settings.advanced": "Advanced",
  "settings.advanced.about": "Radios, signals, sharing and access",
  "settings.group.extras": "Extras",
  "setting.show_satellites": "Satellites",
  "setting.show_satellites.help":
    "Shows passes under More, and the settings for satellites. A case that uses them shows them anyway.",
  "setting.show_bulletins": "Bulletins",
  "setting.show_bulletins.help": "Shows warnings to the public under More. A case that holds any shows them anyway.",

  "fold.measurements": "Each measurement",

  "welcome.offer": "New case? Set it up",
  "welcome.title": "Set up this case",
  "welcome.listening": "The receiver does not wait for this. Settings can change it all later.",
  "welcome.homers": "Homers to listen for",
  "welcome.homer": "{frequency}: {use}",
  "welcome.distress": "real distress",
  "welcome.training": "training",
  "welcome.french": "French exercises",
  "welcome.military": "military, and older beacons",
  "welcome.homers.help": "With one radio, 243 MHz takes some time from the other bands.",
  "welcome.noHomer": "Tick at least one homer.",
} as const;
