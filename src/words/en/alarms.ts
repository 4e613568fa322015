export default {
  "alarm.unreadable": "A beacon is radiating, and cannot be read",
  "alarm.also.unreadable": "unreadable beacon",
  "unread.name": "Unreadable beacon",
  "unread.headline":
    "A beacon {state, select, radiating {is radiating, and cannot} other {was heard, and could not}} be read",
  "unread.hint": "It may be a distress. Touch to hunt it",
  "unread.first": "First",

  "alarm.deaf": "Receiver deaf",
  "alarm.also.deaf": "receiver deaf",
  "deaf.meaning": "A beacon could be missed",
  "deaf.bands": "Not heard: {bands}.",

  "homerEnd.between": "{after, select, null {before} other {between {after} and}} {by}",
  "homerEnd.stopped": "Stopped {between}",
  "homerEnd.lead": "It stopped unheard, {after, select, null {} other {after {after} and }}before this time",
  "homerEnd.resumed": "Homer still on",
  "homerEnd.resumedLead": "Heard again after a restart",
  "homerEnd.goneBy": "Found gone",
  "fact.stopped": "Stopped",

  "news.deaf": "RECEIVER DEAF - A BEACON COULD BE MISSED",
  "news.recovered": "RECEIVER HEARS AGAIN",
  "news.restarted": "RECEIVER RESTARTED",
  "news.heartbeat": `DAILY CHECK - {state, select,
    listening {RECEIVER LISTENING} deaf {RECEIVER DEAF} other {NO RADIO IN USE}}`,
  "news.unreadable": "A BEACON IS RADIATING, AND CANNOT BE READ",

  "setting.hand_on": "Kinds to hand on",
  "setting.hand_on.help":
    "Any of distress, homer, unreadable, test, self-test, exercise and receiver. All by default. The screen, the log and MQTT always have everything.",
  "setting.hand_on_homer_after_s": "Hand on a homer after",
  "setting.hand_on_homer_after_s.help":
    "Seconds that it must last: 10 by default, which is longer than an ELT's test. The screen alarms at once.",
  "setting.heartbeat": "Daily heartbeat",
  "setting.heartbeat.help": "Tell the webhook and MQTT once a day that this case is on, and whether it hears.",

  "lastFix.from": "from GPS fix {age, select, null {of unknown age} other {{age} old}}",
  "lastFix.typed": "from typed place",
  "lastFix.lost": "No GPS fix{age, select, null {} other { for {age}}}. Ranges and bearings are from the last one.",
  "lastFix.tooOld": "The GPS fix is lost. On the map, touch where you stand.",
} as const;
