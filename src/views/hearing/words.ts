import type { Coded } from "../../common/coded.ts";
import { rangeLeft } from "../../radio/hearing/judgement.ts";
import type { BandStatus, RadioStatus } from "../../radio/status.ts";
import type { Status } from "../../station/status.ts";
import { bandFor } from "../../tracking/coverage.ts";
import { decimal, joined, megahertz, percent } from "../../words/format.ts";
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

function radiosFor({ bands, radios }: Status, kind: string): RadioStatus[] {
  const band = bandFor(bands, { kind });
  return radios.filter((radio) => band && radio.bands.includes(band.name));
}

/** What a tile's silence is worth less for, if anything. */
export function limitWords(status: Status, kind: string): string | null {
  const band = bandFor(status.bands, { kind });
  const noisy = band && noisiest([band]);
  if (noisy) return say("hearing.noisyBriefly", { range: noisy });
  if (band?.noiseFault === "fallen" || radiosFor(status, kind).some(doubtsAntenna)) return say("hearing.checkAntenna");
  return band?.tunedHz ? say("hearing.only", { frequency: megahertz(band.tunedHz) }) : null;
}

/** For a tile that has heard nothing, where a fault from the very first start would look the same. */
export function unprovenWords(status: Status, kind: string): string | null {
  return radiosFor(status, kind).some(({ antennaUnproven }) => antennaUnproven) ? say("hearing.unproven") : null;
}

export const doubtsAntenna = ({ antenna }: RadioStatus): boolean => antenna?.last?.verdict === "weaker";

/** The range that is left in the noisiest of these bands, if any is noisy. */
export function noisiest(bands: readonly BandStatus[]): Coded | null {
  const risesDb = bands.flatMap(({ noiseFault, noiseRiseDb }) => (noiseFault === "noisy" ? (noiseRiseDb ?? []) : []));
  return risesDb.length > 0 ? rangeLeft(Math.round(Math.max(...risesDb))) : null;
}

export function antennaWords({ antenna }: RadioStatus): string {
  if (!antenna) return say("antenna.unable");
  if (antenna.checking) return say("antenna.checking");
  if (!antenna.last) return say("antenna.unchecked");
  const { verdict, frequencyHz, changeDb } = antenna.last;
  const mhz = decimal((frequencyHz ?? 0) / 1e6, 1);
  if (verdict === "heard") return say("antenna.heard", { mhz, db: changeDb ?? 0 });
  if (verdict === "weaker") return say("antenna.weaker", { mhz, db: changeDb === null ? "gone" : -changeDb });
  return verdict === "learned" ? say("antenna.learned", { mhz }) : say("antenna.none");
}
