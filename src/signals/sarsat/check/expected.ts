import { boxRadiusM, type Position, rangeAndBearing } from "../../../common/position.ts";
import { withinDegOf } from "../../fgb/message/position.ts";
import { type Figures, judge, type Measurement } from "../../measure/measurement.ts";
import type { BeaconMessage } from "../coding/message.ts";
import { CHANNEL_STEP_HZ, FIRST_CHANNEL_HZ } from "../facts.ts";

/** What a check needs of a logged burst. */
export interface CheckedBurst extends BeaconMessage {
  type: "burst";
  rawHex: string;
  combined: number;
  frequencyHz: number | null;
  cn0DbHz: number | null;
  resolutionDeg: number | null;
  boot: number;
  monotonicS: number;
  /** Set when another station heard it. */
  station?: string;
  measured?: Figures;
}

/** What the beacon should be. Null parts are not compared. */
export interface Expected {
  hexId: string | null;
  frequencyHz: number | null;
  homerHz: number | null;
  position: Position | null;
}

const LETTERS = "ABCDEFGHIJKLMNOPQRS";

export function nearestChannel(frequencyHz: number): { letter: string; centerHz: number } | null {
  const index = Math.round((frequencyHz - FIRST_CHANNEL_HZ) / CHANNEL_STEP_HZ);
  const letter = LETTERS[index];
  return letter ? { letter, centerHz: FIRST_CHANNEL_HZ + index * CHANNEL_STEP_HZ } : null;
}

/** With no more decimals than it needs. */
export function channelText(frequencyHz: number): string {
  return `${Number((frequencyHz / 1e6).toFixed(4))} MHz`;
}

// Ten times what type-approved beacons show, so that only a wrong position fails.
const MOST_ERROR_M = 500;

/** How far an encoded position is from the true one. What the encoding leaves open is the uncertainty. */
export function positionError(sent: Position, resolutionDeg: number, truth: Position): Measurement {
  return judge(
    { label: "Position error", unit: "m", max: MOST_ERROR_M },
    { value: rangeAndBearing(truth, sent).rangeM, uncertainty: boxRadiusM(sent, withinDegOf(resolutionDeg)) },
  );
}
