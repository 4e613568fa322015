export default {
  "edit.clash":
    "{field} was {empty, select, true {emptied} other {changed to “{text}”}} elsewhere since this page was opened. Save again to replace that with yours.",
  "edit.secretClash": "{field} may have been changed elsewhere since this page was opened. Save again to replace it.",
  "edit.takenOff": "This entry was taken off the list since this page was opened. Save again to put it back.",
  "edit.entryGone":
    "This entry has another ID, or a new search has begun, since this page was opened. Nothing was changed: open it again from the roll call.",
  "edit.held":
    "Held in memory only: the log cannot be written. It will be written when the disk allows, and is lost if the case is switched off first.",
  "edit.unwritten": "Not on the disk, and lost when the case is switched off: {names}. Touch Save to try again.",
  "edit.unchanged": "Saved. Nothing had changed.",
  "edit.inUse": "In use now: {names}.",
  "edit.atNextStart": "{name} takes effect at the next start.",
  "edit.flagOverrides": "{name} has no effect while SAFE-T is started with a flag that overrides it.",
  "edit.flagAtNextStart": "{name} is in use now, but a flag overrides it at each start.",
  "edit.gpsOverrides": "{name} is overridden by GPS, and is used only while there is no fix.",
  "edit.typeAgain": "Type it again: it was not kept.",
  "edit.homersFull": "Nothing was saved. There are {most} homer frequencies already: take one off first.",
  "edit.notAFile": "{path} is not a file.",
  "edit.badFile": "{name}: {fault}",
  "edit.wouldBeLost": "Cannot save to {path}: it would not read back as written. Shorten or mend the file.",
  "edit.servingInstead": "{fault} The pages are at {url} instead.",
  "edit.future": "{field} is in the future: it is now {now}. For an earlier day, give its date.",
  "edit.beforeHandOver": "The time of finding, {found}, is before the hand-over, {handedOver}.",
  "edit.yesterday": "{field} is taken as yesterday: {time}.",
  "value.twoReadings": "has two readings. Write {whole}.{part} for one frequency, or {whole}; {part} for two",
} as const;
