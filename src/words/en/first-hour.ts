export default {
  "mapFile.missing": "The map file {name} is not there. Plug its stick in, or choose another under More, Maps.",
  "doppler.ifThere": "If it is there, {ellipse}",
} as const;
