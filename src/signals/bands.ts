import { DEFAULT_HOMERS_HZ } from "./homer/signal.ts";
import { DEFAULT_SIGNALS, SIGNALS, signalNamed } from "./list.ts";
import type { Band, BandPlan, WantedBand } from "./signal.ts";

export const DEFAULT_PLAN = { signals: DEFAULT_SIGNALS, homersHz: DEFAULT_HOMERS_HZ, extraBeaconRangesHz: [] };

/** The bands to watch, most important first. */
export function planBands(plan: BandPlan): Band[] {
  const wanted: WantedBand[] = [];
  for (const signal of SIGNALS.filter(({ name }) => plan.signals.includes(name))) {
    const others = [...wanted];
    for (const band of signal.bands(plan)) {
      const shared = others.find(({ name, rank }) => name === band.name && rank === band.rank);
      if (shared) shared.channels = [...shared.channels, ...band.channels];
      else wanted.push({ ...band });
    }
  }
  return wanted
    .sort((a, b) => a.rank - b.rank)
    .map(({ rank: _, ...band }, index) => {
      const lowHz = Math.min(...band.channels.map(({ centerHz, spanHz }) => centerHz - spanHz / 2));
      const highHz = Math.max(...band.channels.map(({ centerHz, spanHz }) => centerHz + spanHz / 2));
      const audioModes = band.channels.flatMap(({ signal }) => signalNamed(signal).decoding.audio?.mode ?? []);
      const audioSignals = band.channels.flatMap(({ signal }) => (signalNamed(signal).decoding.audio ? signal : []));
      const isFirst = wanted.findIndex(({ name }) => name === band.name) === index;
      return {
        ...band,
        name: isFirst ? band.name : ((lowHz + highHz) / 2e6).toFixed(3),
        lowHz,
        highHz,
        audioModes,
        audioSignals,
      };
    });
}
