import {
  CRYSTAL_DOUBT,
  type Figure,
  type Figures,
  judge,
  type Measurement,
  type Measurements,
  type Row,
} from "../../measure/measurement.ts";

/** ICAO Annex 10, Volume III, 5.2, and the IMO's standard for EPIRBs. */
const HOMER_ROWS: Record<string, Row> = {
  sweepLowHz: { label: "Sweep, lowest tone", unit: "Hz", min: 300 },
  sweepHighHz: { label: "Sweep, highest tone", unit: "Hz", max: 1600 },
  sweepRangeHz: { label: "Sweep range", unit: "Hz", min: 700 },
  sweepsPerS: { label: "Sweep rate", unit: "a second", min: 2, max: 4 },
  sweepDirection: { label: "Sweep direction" },
  depthPercent: { label: "Modulation depth", unit: "%", min: 85 },
  toneDutyPercent: { label: "Tone duty", unit: "%", min: 33, max: 55 },
  onAirPercent: { label: "Time on air", unit: "%", min: 33 },
  gapCount: { label: "Gaps" },
  longestGapS: { label: "Longest gap", unit: "s", max: 2 },
};
const HOMER_TOLERANCE = 50e-6;
const HOMER_STEP_HZ = 25_000;

function homerFrequency(figure: Figure): Measurement {
  const nominalHz = HOMER_STEP_HZ * Math.round(figure.value / HOMER_STEP_HZ);
  const [min, max] = [-1, 1].map((sign) => Math.round(nominalHz * (1 + sign * HOMER_TOLERANCE)));
  return judge({ label: "Homer frequency", unit: "Hz", min, max }, { ...figure, doubt: CRYSTAL_DOUBT });
}

export function homerReport(measured: Figures): Measurements {
  const direction = {
    text: measured.sweepDirection?.value > 0 ? "upward" : "downward",
    note: "An ELT must sweep downward; other beacons may go either way.",
  };
  const rows = Object.entries(HOMER_ROWS)
    .filter(([name]) => measured[name])
    .map(([name, row]) => [name, judge(row, measured[name], name === "sweepDirection" ? direction : {})]);
  return {
    ...(measured.frequencyHz && { frequencyHz: homerFrequency(measured.frequencyHz) }),
    ...Object.fromEntries(rows),
  };
}
