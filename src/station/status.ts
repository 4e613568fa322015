import type { Coded } from "../common/coded.ts";
import type { PositionFormat } from "../common/format-position.ts";
import type { Destination } from "../log/destination.ts";
import type { StorageHealth } from "../log/log.ts";
import type { RelayStatus } from "../outputs/relay/mqtt-link.ts";
import type { BandStatus, RadioStatus } from "../radio/status.ts";
import type { Origin } from "../tracking/observation.ts";
import type { Picture } from "../tracking/picture.ts";
import type { TimeSource } from "./clock/clock.ts";
import type { PracticeStatus } from "./drill/practice.ts";
import type { OwnPosition } from "./whereabouts.ts";

/** All that a screen shows, and what `/api/status` gives. */
export interface Status {
  station: string;
  drill: boolean;
  /** That of the bearings which this case takes now. */
  origin: Origin;
  /** Null unless the drill is a hunt. */
  practice: PracticeStatus | null;
  search: number;
  /** `stalled`: the signal processing does not answer, so nothing is known of radios or bands. */
  receiver: "starting" | "running" | "stalled";
  radios: RadioStatus[];
  bands: BandStatus[];
  heldBand: string | null;
  rejections: Record<string, number>;
  signals: Picture;
  /** From power-on on the appliance, and from launch elsewhere. */
  firstDetectionS: number | null;
  clock: { time: string | null; source: TimeSource | null; uptimeS: number };
  storage: StorageHealth;
  position: OwnPosition | null;
  destination: Destination | null;
  positionFormat: PositionFormat;
  /** Null unless MQTT is set up. */
  relay: RelayStatus | null;
  /** Each beacon's ID, by the end of its numbered call sign at CalTopo. Null unless that is set up. */
  callSigns: Record<string, string> | null;
  /** Other things that the operator must know, a line each: a mistake in the settings, a weak supply. */
  warnings: Coded[];
}
