// The drills' scenarios, a class's hunt and its debrief.
export default {
  "scenario.trial": "NASA's trial",
  "scenario.trial.about": "A homer on 121.65 MHz for 7 minutes, and 7 bursts that give a position.",
  "scenario.hunt": "A hunt",
  "scenario.hunt.about": "A beacon that sends no position is hidden within 2 km. Find it by its homer.",
  "scenario.crew": "A capsule and its crew",
  "scenario.crew.about": "Five beacons are on the roll call, and one is never heard. Only its homer works: find it.",
  "scenario.hangar": "A call-out to a hangar",
  "scenario.hangar.about":
    "The rescue centre's position is up to 2 km out. Go there and hunt the homer. Close in, a wall reflects it.",
  "scenario.overboard": "Man overboard",
  "scenario.overboard.about":
    "An AIS device gives its position each minute, and drifts. Reach it, by its homer at the last.",
  "scenario.cancelled": "A distress that is cancelled",
  "scenario.cancelled.about": "A second-generation beacon calls for 100 seconds, and then its owner cancels.",

  "menu.drillClass": "Drill: the class",
  "menu.drillClass.about": "Every hunter, and the debrief",

  "class.howToHunt":
    "In a hunt, each screen has its own hunter. On Hunt, aim with the dial or Sweep, and add the strongest bearing. On the map, touch a place to walk there.",
  "class.replaces": "A new drill takes the place of this one on every screen, in a new search. Nothing is transmitted.",
  "class.anotherBegan":
    "Another drill or search has begun meanwhile, so nothing was changed. Touch again to replace it.",
  "class.full": "This drill has {most} hunters already, and takes no more.",
  "class.over": "Simulated. The hunt is over, and the map shows the beacon.",
  "class.hunter": "Hunter {number}",
  "class.title": "DRILL: the class",
  "class.progress": "Found by {found} of {count}, after {time}",
  "class.nobody": "Nobody has joined. A phone joins by opening Hunt.",
  "class.end": "End the hunt and debrief",
  "class.another": "Choose a drill",
  "class.who": "Who",
  "class.foundIn": "Found in",
  "class.short": "{distance} short",
  "class.walked": "Walked",
  "class.bearings": "Bearings",
  "class.usualError": "Median error",
  "class.noBearings": "No bearings were taken.",
  "class.time": "Time",
  "class.target": "Target",
  "class.true": "Degrees true",
  "class.error": "Error",
  "class.range": "Range",
  "class.off": "{degrees}°{side, select, left { left} right { right} other {}}",
  "class.nothingThere": "Nothing to hunt there",
  "class.struck": "struck out",
} as const;
