import { SIGNALS, type Signal } from "../common/signals.ts";
import { DEFAULT_HOMERS_HZ } from "../decoder/bands.ts";
import type { Position } from "../geo/position.ts";

export interface Address {
  host: string;
  port: number;
}

/** What the beacon under test should be. Null parts are not compared. */
export interface Expected {
  hexId: string | null;
  frequencyHz: number | null;
  homerHz: number | null;
  position: Position | null;
}

/** Everything that the settings file and the flags can say, checked and in base units. Null means off or unset. */
export interface Settings {
  /** This case's name among others; null for one made up for this log. */
  station: string | null;
  /** Radio SPECs, as for `--radio`. */
  radios: string[];
  /** Null lets the receiver choose. */
  gainDb: number | null;
  ppm: number;
  biasTee: boolean;
  signals: Signal[];
  allAis: boolean;
  homersHz: number[];
  extraBeaconRangesHz: [number, number][];
  host: string;
  port: number;
  /** Host names that the pages answer to, besides addresses, localhost and this machine's name. */
  allowedHosts: string[];
  /** The case's own position, as typed. A GPS fix overrides it. */
  position: Position | null;
  gpsd: Address | null;
  mbtilesPath: string | null;
  /** The most disk that I/Q kept around bursts may take; 0 keeps none. */
  captureMegabytes: number;
  expected: Expected;
  mqtt: { url: string; username: string | null; password: string | null; caPath: string | null } | null;
  /** Cursor-on-Target by UDP. */
  cot: Address | null;
  /** AIS sentences by UDP. */
  nmea: Address | null;
}

export const DEFAULT_SETTINGS: Settings = {
  station: null,
  radios: ["rtlsdr"],
  gainDb: null,
  ppm: 0,
  biasTee: false,
  signals: [...SIGNALS],
  allAis: false,
  homersHz: DEFAULT_HOMERS_HZ,
  extraBeaconRangesHz: [],
  host: "127.0.0.1",
  port: 8406,
  allowedHosts: [],
  position: null,
  gpsd: null,
  mbtilesPath: null,
  captureMegabytes: 0,
  expected: { hexId: null, frequencyHz: null, homerHz: null, position: null },
  mqtt: null,
  cot: null,
  nmea: null,
};
