import { coded } from "../../../common/coded.ts";
import { doubtOf, type Figure, type Figures, judge, judgeEach, type Measurements } from "../../measure/measurement.ts";

/** ICAO Annex 10, Volume III, 5.2, and the IMO's standard for EPIRBs. */
const HOMER_LIMITS = {
  sweepLowHz: { unit: "Hz", min: 300 },
  sweepHighHz: { unit: "Hz", max: 1600 },
  sweepRangeHz: { unit: "Hz", min: 700 },
  sweepsPerS: { unit: coded("measure.perSecond"), min: 2, max: 4 },
  sweepDirection: {},
  depthPercent: { unit: "%", min: 85 },
  toneDutyPercent: { unit: "%", min: 33, max: 55 },
  onAirPercent: { unit: "%", min: 33 },
  gapCount: {},
  longestGapS: { unit: "s", max: 2 },
};
const HOMER_TOLERANCE = 50e-6;
const HOMER_STEP_HZ = 25_000;

function homerFrequency(figure: Figure): Measurements {
  const nominalHz = HOMER_STEP_HZ * Math.round(figure.value / HOMER_STEP_HZ);
  const [min, max] = [-1, 1].map((sign) => Math.round(nominalHz * (1 + sign * HOMER_TOLERANCE)));
  const label = coded("quantity.homerFrequencyHz");
  return judge("frequencyHz", { unit: "Hz", min, max }, { ...figure, doubt: doubtOf("crystal") }, { label });
}

export function homerReport(measured: Figures): Measurements {
  const direction = {
    text: coded("measure.sweepDirection", { isUpward: measured.sweepDirection?.value > 0 }),
    note: coded("measure.sweepRule"),
  };
  return {
    ...(measured.frequencyHz && homerFrequency(measured.frequencyHz)),
    ...judgeEach(
      HOMER_LIMITS,
      (name, limits) =>
        measured[name] && judge(name, limits, measured[name], name === "sweepDirection" ? direction : {}),
    ),
  };
}
