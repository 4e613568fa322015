import type { BandStatus, RadioStatus } from "../../radio/status.ts";
import type { Status } from "../../station/status.ts";
import { bandFor } from "../../tracking/coverage.ts";
import { joined, megahertz, percent } from "../../words/format.ts";
import { say } from "../../words/say.ts";

// The strip cuts off what does not fit, so the worst comes first. A handheld's one channel says all the rest.
const STRIP_ORDER = ["one channel", "deaf", "unknown", "mostly missed", "watched"] as const;

/** Which signals are watched, and which are not. */
export function watchWords(all: readonly BandStatus[]): string {
  return joined(
    ...STRIP_ORDER.map((watch) => {
      const alike = all.filter((band) => band.watch === watch);
      const bands = alike.map(({ name, tunedHz }) => (tunedHz ? megahertz(tunedHz) : name));
      return bands.length > 0 && say(`bands.${watch}`, { bands });
    }),
  );
}

export function watchMeaning({ name, kind, watch }: BandStatus, radios: readonly RadioStatus[]): string {
  const lostShare = radios.find(({ bands }) => bands[0] === name)?.lostBurstShare;
  return watch === "watched" && lostShare && kind === "beacon"
    ? say("hearing.firstBurstsLost", { share: percent(Math.max(0.01, lostShare)) })
    : say(`watch.${watch}`);
}

/** What a tile's silence is worth less for, if anything. */
export function limitWords({ bands }: Status, kind: string): string | null {
  const band = bandFor(bands, { kind });
  return band?.tunedHz ? say("hearing.only", { frequency: megahertz(band.tunedHz) }) : null;
}
