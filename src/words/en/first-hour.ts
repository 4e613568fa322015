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

  "fold.fields": "Field by field",
  "fold.measurements": "Each measurement",

  "welcome.title": "Set up this case",
  "welcome.listening": "The receiver does not wait for this. Settings can change it all later.",
  "welcome.homers": "Homers to listen for",
  "welcome.homer": "{frequency}: {use}",
  "welcome.distress": "real distress",
  "welcome.training": "training",
  "welcome.french": "French exercises",
  "welcome.military": "military and older",
  "welcome.homers.help": "With one radio, 243 MHz takes some time from the other bands.",
  "welcome.noHomer": "Tick at least one homer.",

  "menu.card": "Operator's card",
  "menu.card.about": "One page, from switching on to closing",
  "guide.intro": "SAFE-T only listens. It does not call the rescue centre: you do.",
  "guide.start": "Switch on",
  "guide.start.how":
    "Fit the antenna, stand it in the open, and switch on. Wait until the foot of {status} says {radioOk}. If the time is missing, set it under {more}, {clock}.",
  "guide.phone": "Bring a phone in",
  "guide.phone.how":
    "On the case, open {more}, {connect}, and scan the codes. The PIN is there too. Touch the phone's page once and keep its screen on, or it sounds no alarm. {thisPhone} lends its GPS and compass.",
  "guide.search": "Begin the search",
  "guide.search.how":
    "If the last search is still shown, touch {more}, {newSearch}. Paste the centre's alert or type the place under {more}, {go}.",
  "guide.silence": "Know what silence means",
  "guide.silence.how":
    "A tile that says {notHeard} is listening, and nothing reaches it here: a hill can hide a beacon. One that says {unknown} cannot tell. Do not trust the silence then, or under a warning: open {health}.",
  "guide.alarm": "When it alarms",
  "guide.alarm.how":
    "Touch {acknowledge}. Red is a distress, and purple is a drill, a replay or training. Touch the beacon's card, then {alert}, and read that to the rescue centre. A yellow position is coarse, old or doubtful.",
  "guide.hunt": "Find it",
  "guide.hunt.how":
    "If it sends a position, go there. If not, open {hunt}, and touch {listen} to be sure of the swept tone. Turn a directional antenna to the peak, touch that bearing on the dial, and touch {add}. Move well to one side and take two more, then follow the estimate on {map}. If the meter saturates, take the antenna off.",
  "guide.found": "At the beacon",
  "guide.found.how":
    "People come first. On {hunt}, touch {found}, check what was found, and touch {foundHere}. When the centre agrees, have the beacon switched off, then touch {silenced} and the outcome.",
  "guide.close": "Send the closing message",
  "guide.close.how":
    "Touch {release} if it is shown, and wait until the message under {more}, {closing} calls both bands quiet: about 3 minutes. If one is still heard, there may be a second beacon. Read the message to the centre.",
  "guide.centre": "Rescue centre's telephone",
  "guide.leader": "Team leader and radio channel",
} as const;
