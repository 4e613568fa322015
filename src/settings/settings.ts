import type { Address } from "../common/address.ts";
import type { PositionFormat } from "../common/format-position.ts";
import type { Position } from "../common/position.ts";
import type { RadioSettings } from "../radio/radio.ts";
import { DEFAULT_PLAN } from "../signals/bands.ts";
import { type ExpectedSettings, NOTHING_EXPECTED } from "../signals/expected.ts";

export type WebhookFormat = "json" | "text";

/** Everything that the settings file and the flags can say, checked and in base units. Null means off or unset. */
export interface Settings extends RadioSettings, ExpectedSettings {
  /** This case's name among others; null for one made up for this log. */
  station: string | null;
  radios: string[];
  signals: string[];
  allAis: boolean;
  homersHz: number[];
  extraBeaconRangesHz: [number, number][];
  host: string;
  port: number;
  /** Host names that the pages answer to, besides addresses, localhost and this machine's name. */
  allowedHosts: string[];
  /** The case's own position, as typed. A GPS fix overrides it. */
  position: Position | null;
  positionFormat: PositionFormat;
  gpsd: Address | null;
  kraken: Address | null;
  /** A PMTiles or MBTiles file. */
  mapPath: string | null;
  /** The most disk that I/Q kept around bursts may take; 0 keeps none. */
  captureMegabytes: number;
  elementsPath: string | null;
  satellite: string | null;
  counterZeroMs: number | null;
  referenceHexId: string | null;
  referencePosition: Position | null;
  alarmRadiusKm: number | null;
  alarmAreaPath: string | null;
  regionsPath: string | null;
  repeaterHz: number | null;
  mqttUrl: string | null;
  mqttUsername: string | null;
  mqttPassword: string | null;
  mqttCaPath: string | null;
  /** Cursor-on-Target by UDP. */
  cot: Address | null;
  /** AIS sentences by UDP. */
  nmea: Address | null;
  takServer: Address | null;
  takCaPath: string | null;
  takCertificatePath: string | null;
  takPassword: string | null;
  calTopoKey: string | null;
  /** For CalTopo Desktop; null for caltopo.com. */
  calTopoUrl: string | null;
  signalK: Address | null;
  signalKToken: string | null;
  webhookUrl: string | null;
  webhookFormat: WebhookFormat;
}

export const DEFAULT_SETTINGS: Settings = {
  station: null,
  radios: ["rtlsdr"],
  gainDb: null,
  ppm: null,
  biasTee: false,
  ...DEFAULT_PLAN,
  allAis: false,
  host: "127.0.0.1",
  port: 8406,
  allowedHosts: [],
  position: null,
  positionFormat: "minutes",
  gpsd: null,
  kraken: null,
  mapPath: null,
  captureMegabytes: 0,
  ...NOTHING_EXPECTED,
  elementsPath: null,
  satellite: null,
  counterZeroMs: null,
  referenceHexId: null,
  referencePosition: null,
  alarmRadiusKm: null,
  alarmAreaPath: null,
  regionsPath: null,
  repeaterHz: null,
  mqttUrl: null,
  mqttUsername: null,
  mqttPassword: null,
  mqttCaPath: null,
  cot: null,
  nmea: null,
  takServer: null,
  takCaPath: null,
  takCertificatePath: null,
  takPassword: null,
  calTopoKey: null,
  calTopoUrl: null,
  signalK: null,
  signalKToken: null,
  webhookUrl: null,
  webhookFormat: "json",
};
