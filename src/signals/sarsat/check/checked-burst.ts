import type { Figures } from "../../measure/measurement.ts";
import type { BeaconMessage } from "../coding/message.ts";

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
