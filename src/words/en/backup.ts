export default {
  "backup.foreign": "{name} is not a SAFE-T backup, log or list of events. Nothing was changed.",
  "backup.damaged": "{name} is damaged or cut short ({cause}). Nothing was changed. Try another copy.",
  "backup.badChecksum": "{name} is damaged: {file} fails its checksum. Nothing was changed. Try another copy.",
  "backup.lacks": "{name} is damaged: it lacks {file}. Nothing was changed. Try another copy.",
  "backup.cutShort": "{name} is cut short. Nothing was changed. Try another copy.",
  "backup.twoLogs": "{name} mixes the events of two logs. Nothing was changed.",
  "backup.strayFile": "{name} holds {file}, which belongs in no backup. Nothing was changed.",
  "backup.newer": "{name} was made by a newer SAFE-T. Nothing was changed. Upgrade, and then restore it.",
  "backup.restoring": "Another backup or restore is under way. Try again when it has ended.",
  "backup.logInUse":
    "A receiver or another program has {path} open. Nothing was changed. Stop it, or restore on its Backup page.",
  "backup.logFailed": "Only {read} of the log's {count} events could be read, so no backup was made.",
  "backup.spilled": "Events that wait for the log are also saved in {folders}, and come back at the next start.",
} as const;
