import type { ScheduledBand } from "./schedule.ts";

export interface TunerReach {
  outOfReach: readonly string[];
  remote: boolean;
  /** The names of the bands that it has now, its home first. */
  bands: readonly string[];
}

/**
 * Gives each tuner its bands, home first. The most important bands get a tuner each, and the rest join whichever
 * has least to lose. A held band has its tuner to itself, even if others then go unheard. One that needs its own
 * takes what is left over.
 */
export function shareOut<Band extends ScheduledBand>(
  tuners: readonly TunerReach[],
  bands: readonly Band[],
  held: string | null,
): Band[][] {
  const seats = tuners.map((tuner) => ({ tuner, bands: [] as Band[] }));
  const turnOf = ({ name, ownTuner }: Band): number => (name === held ? 0 : ownTuner ? 2 : 1);
  for (const band of bands.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    const ranks = ({ tuner, bands: given }: (typeof seats)[number]): number[] =>
      given.length === 0
        ? // A limited or slow tuner goes first, which keeps the nimble ones for sharing.
          [0, -tuner.outOfReach.length, -Number(tuner.remote), -Number(tuner.bands[0] === band.name)]
        : [1, Number(given[0] === bands[0]), Number(tuner.remote), given.length];
    const [best] = seats
      .filter((seat) => !seat.tuner.outOfReach.includes(band.name) && seat.bands[0]?.name !== held)
      .filter((seat) => !band.ownTuner || seat.bands.length === 0)
      .sort((a, b) => ranks(a).reduce((order, rank, index) => order || rank - ranks(b)[index], 0));
    best?.bands.push(band);
  }
  // A beacon band makes the best home, since only a home is guarded against a burst at any moment.
  return seats.map((seat) =>
    seat.bands.sort((a, b) => Number(b.traffic === "bursts") - Number(a.traffic === "bursts")),
  );
}
