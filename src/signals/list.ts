import { ais } from "./ais/signal.ts";
import { cubesat } from "./cubesat/signal.ts";
import { homer } from "./homer/signal.ts";
import type { BurstPlots } from "./measure/measurement.ts";
import { sarp } from "./sarp/signal.ts";
import { fgb } from "./sarsat/fgb-signal.ts";
import { sgb } from "./sarsat/sgb-signal.ts";
import type { Signal } from "./signal.ts";

/** The only list of signals. */
const LIST = [fgb, homer, sgb, ais, cubesat, sarp];

export const SIGNALS: readonly Signal[] = LIST;
export const SIGNAL_NAMES = SIGNALS.map(({ name }) => name);

export const DEFAULT_SIGNALS = SIGNALS.flatMap(({ name, onRequest }) => (onRequest ? [] : name));

/** In the list's order. `all` stands for the default ones. */
export function signalsAmong(names: readonly string[]): string[] {
  return SIGNAL_NAMES.filter(
    (name) => names.includes(name) || (names.includes("all") && DEFAULT_SIGNALS.includes(name)),
  );
}

export function signalNamed(name: string): Signal {
  return SIGNALS[SIGNAL_NAMES.indexOf(name)];
}

type Reader = (typeof LIST)[number]["events"][number]["read"];

/** What a decoder found. */
export type Detection = Parameters<Reader>[0] & { plots?: BurstPlots; replayed?: true };

/** A detection as it is logged. */
export type SignalEvent = ReturnType<Reader>;

export const SIGNAL_EVENTS = new Map(SIGNALS.flatMap(({ events }) => events.map((each) => [each.type, each])));
