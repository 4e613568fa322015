export default {
  "pin.label": "The case's PIN",
  "pin.goOn": "Go on",
  "pin.again": "{label}, once more",
  "form.close": "Close",
  "script.refused": "The case refused this, with status {status}. It may be too large.",
} as const;
