// Bringing back what was removed, and what a drill leaves alone.
export default {
  "undo.bringBack": "Bring it back",
  "undo.bearingBack": "Brought back. It counts again.",
  "undo.bearingChanged": "Someone else has changed that bearing meanwhile, so nothing was done.",
  "reinstate.plural": "Bearings brought back",
  "reinstate.title": "Brought back",
  "reinstate.note": "A bearing to {target} counts again",

  "undo.mapRemoved": "removed",
  "undo.mapBack": "{name} is back.",
  "undo.erase": "Delete for good",
  "undo.erased": "{name} is deleted for good.",
  "undo.alertOff": "The rescue centre's alert for {hexId}, taken off the map",
  "undo.listForgotten": "Forgotten: {title}",

  "undo.unacknowledged":
    "{count, plural, one {Nobody has acknowledged this distress alarm, and a new search would clear it:} other {Nobody has acknowledged these # distress alarms, and a new search would clear them:}}",
  "undo.alarmCame": "No search was started: there is a distress alarm that this page had not shown.",
  "menu.resumeSearch": "Undo New search",
  "menu.resumeSearch.about": "Go back to the search before",
  "undo.cannotResume": "That search can no longer be taken up again. Its report and its history are kept.",
  "undo.diskFirst": "The log cannot be written just now, so nothing was changed.",
  "confirm.resumeSearch.question": "Go back to the search before?",
  "confirm.resumeSearch.consequence":
    "It goes on as if it had never been ended, with its roll call, bearings and alarms. All that was heard or added since becomes part of it.",
  "confirm.resumeSearch.button": "Go back to it",
  "undo.earlierSearch": "This is from search {id}, which has ended.",

  "drill.stopFirst": "Nothing was changed: a drill leaves that alone. Stop the drill first, under More.",
  "drill.changed":
    "The drill has {drill, select, true {started} other {ended}} since this page was opened, so nothing was changed. Open it again.",
  "drill.placed": "The case is placed for this drill only.",
  "drill.bulletinsOnly": "This whole run is a drill, so what is added here is kept only in the drill's log.",

  "bulletin.endsNothing": "It ends no bulletin that this case holds",
  "bulletins.addedInVain": "Added “{headline}”: a cancellation, but it ends no bulletin that this case holds.",
} as const;
