export default {
  "bulletins.title": "Bulletins",
  "bulletins.about": "Public warnings, by file or satellite",
  "bulletins.legend": "Long dashes: bulletins",
} as const;
