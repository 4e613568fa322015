import type { Signal } from "../common/signals.ts";

/** A range in which the centre of one kind of signal is looked for. */
export interface Channel {
  signal: Signal;
  centerHz: number;
  spanHz: number;
}

/** Channels that one tuning of a radio covers together. */
export interface Band {
  /** Short and unique, such as "406", "121", "243" or "AIS". */
  name: string;
  kind: "beacon" | "homer" | "ais";
  lowHz: number;
  highHz: number;
  channels: Channel[];
}

export interface BandPlan {
  signals: readonly Signal[];
  homersHz: readonly number[];
  /** Ranges to watch for first-generation training beacons, besides 406 MHz. */
  extraBeaconRangesHz: readonly (readonly [number, number])[];
}

export const DEFAULT_HOMERS_HZ = [121_500_000, 121_650_000, 121_775_000];

const BEACON_CENTER_HZ = 406_050_000;
// 406.0-406.1 MHz, and 25 kHz either side for a crystal 60 ppm off.
const FGB_SPAN_HZ = 150_000;
// T.018 allows ±1.2 kHz; the rest is for a crystal 50 ppm off.
const SGB_SPAN_HZ = 44_000;
const AIS_CHANNELS_HZ = [161_975_000, 162_025_000];
const AIS_SPAN_HZ = 19_000;
// A homer may be 50 ppm off and so may the dongle: ±15 kHz at 121.5 MHz, and twice that at 243.
const HOMER_SPAN_HZ = 30_000;
// What fits beside the DC spike of one tuning at 1.024 MS/s.
const HOMER_BAND_WIDTH_HZ = 400_000;

function band(name: string, kind: Band["kind"], channels: Channel[]): Band {
  return {
    name,
    kind,
    lowHz: Math.min(...channels.map((channel) => channel.centerHz - channel.spanHz / 2)),
    highHz: Math.max(...channels.map((channel) => channel.centerHz + channel.spanHz / 2)),
    channels,
  };
}

function homerBands(homersHz: readonly number[]): Band[] {
  const groups: Channel[][] = [];
  for (const centerHz of [...new Set(homersHz)].sort((a, b) => a - b)) {
    const channel: Channel = { signal: "homer", centerHz, spanHz: HOMER_SPAN_HZ * (centerHz > 200e6 ? 2 : 1) };
    const group = groups.at(-1);
    if (group && centerHz + channel.spanHz - group[0].centerHz <= HOMER_BAND_WIDTH_HZ) group.push(channel);
    else groups.push([channel]);
  }
  return groups.map((group) => band(String(Math.floor(group[0].centerHz / 1e6)), "homer", group));
}

/** The bands to watch, most important first. */
export function planBands({ signals, homersHz, extraBeaconRangesHz }: BandPlan): Band[] {
  const wanted = (channels: Channel[]): Channel[] => channels.filter((channel) => signals.includes(channel.signal));
  const beacons = wanted([
    { signal: "fgb", centerHz: BEACON_CENTER_HZ, spanHz: FGB_SPAN_HZ },
    { signal: "sgb", centerHz: BEACON_CENTER_HZ, spanHz: SGB_SPAN_HZ },
  ]);
  const bands = [
    band("406", "beacon", beacons),
    ...(signals.includes("homer") ? homerBands(homersHz) : []),
    ...extraBeaconRangesHz.map(([lowHz, highHz]) =>
      band(
        String(Math.floor(lowHz / 1e6)),
        "beacon",
        wanted([{ signal: "fgb", centerHz: (lowHz + highHz) / 2, spanHz: highHz - lowHz }]),
      ),
    ),
    band("AIS", "ais", wanted(AIS_CHANNELS_HZ.map((centerHz) => ({ signal: "ais", centerHz, spanHz: AIS_SPAN_HZ })))),
  ].filter(({ channels }) => channels.length > 0);
  return bands.map((each, index) =>
    bands.findIndex(({ name }) => name === each.name) === index
      ? each
      : { ...each, name: ((each.lowHz + each.highHz) / 2e6).toFixed(3) },
  );
}
