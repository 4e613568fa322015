export default {
  "doppler.name": "{count, plural, one {the Doppler position} other {{letter}}}",
  "doppler.label": "{count, plural, one {Doppler} other {Doppler {letter} ({odds})}}",
  "doppler.description":
    "{count, plural, one {Doppler position} other {Doppler position {letter}, probability {odds}}}, {ellipse}",
  "passes.title": "Satellites",
  "passes.about": "Coming passes, and what they heard",
} as const;
