import type { Position } from "../geo/position.ts";
import type { BeaconMessage } from "../message/message.ts";
import type { Figures } from "./figures.ts";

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
export interface Expectation {
  hexId: string | null;
  frequencyHz: number | null;
  homerHz: number | null;
  position: Position | null;
}

export function isDistressTracking({ protocol }: BeaconMessage): boolean {
  return protocol.includes("ELT(DT)");
}
