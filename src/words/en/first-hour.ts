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
} as const;
