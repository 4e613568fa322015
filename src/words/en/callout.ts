export default {
  "tasking.datum": "“{quote}” is not used, since the text names {datum}. Ask for the position in WGS 84.",
  "tasking.twoReadings": "“{quote}” can be read in two ways. Type the position by itself.",
  "tasking.offset": "“{quote}” is not used, since the place seems to be some way from it. Type the place itself.",
} as const;
