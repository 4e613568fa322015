// For how long each band has been heard with nothing on it. Only what coverage counts as hearing counts here.
import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { BandStatus } from "../radio/status.ts";
import type { HeardOn } from "../signals/event-type.ts";
import { bandFor, type Coverage, listeningOn, mayBeDrowned } from "./coverage.ts";
import { FAIR_HOMER_LISTEN_S } from "./homer-picture.ts";
import { MAIN_HOMER_HZ } from "./hunt/targets.ts";
import type { Picture } from "./picture.ts";
import { UNREAD_SILENT_AFTER_S } from "./unread.ts";

type Heard = Pick<HeardOn, "kind" | "frequencyHz"> & Partial<HeardOn> & { cn0DbHz: number | null };

/** By band. `listenedS` is its coverage when `forS` was last brought up to date, and `last` what was last on it. */
export type Quiet = Readonly<Record<string, { forS: number; listenedS: number; last?: Heard }>>;

export interface BandQuiet {
  kind: string;
  /** Its name, unless it is the one that a tile answers for. */
  band: string | null;
  /** `brief` is quiet, though not for long enough to be sure. `drowned` is too noisy to tell. */
  state: "sounding" | "quiet" | "brief" | "drowned" | "unheard";
  forS: number;
  /** Of what is sounding, of a carrier with no sweep that is still there, and of a handheld that is all its ears. */
  soundingHz?: number | null;
  carrierHz?: number;
  tunedHz?: number;
}

function soughtIn({ kind, lowHz, highHz, tunedHz }: BandStatus, last?: Heard): Omit<Heard, "cn0DbHz"> {
  return { kind, frequencyHz: tunedHz ?? (lowHz + highHz) / 2, signal: last?.signal };
}

function hindrance(receiver: ReceiverStatus, band: BandStatus, last?: Heard): "drowned" | "unheard" | null {
  if (band.watch === "mostly missed") return "unheard";
  return mayBeDrowned(receiver, soughtIn(band, last), last?.cn0DbHz ?? null) ? "drowned" : null;
}

export function afterSignal(quiet: Quiet, bands: readonly BandStatus[], heard: Heard): Quiet {
  const name = bandFor(bands, heard)?.name;
  return name ? { ...quiet, [name]: { forS: 0, listenedS: quiet[name]?.listenedS ?? 0, last: heard } } : quiet;
}

/** The quiet after one more word from the receiver, which `coverage` has had already. */
export function afterListening(before: Quiet, coverage: Coverage, receiver: ReceiverStatus): Quiet {
  let quiet = { ...before };
  for (const band of receiver.bands) {
    const { forS = 0, listenedS = 0, last } = before[band.name] ?? {};
    const nowS = listeningOn(coverage, receiver, soughtIn(band, last))?.forS;
    if (nowS === undefined) continue;
    const gainedS = hindrance(receiver, band, last) ? 0 : Math.max(0, nowS - listenedS);
    quiet[band.name] = { forS: Math.min(nowS, forS + gainedS), listenedS: nowS, last };
  }
  for (const { frequencyHz, cn0DbHz } of receiver.homers)
    quiet = afterSignal(quiet, receiver.bands, { kind: "homer", signal: "homer", frequencyHz, cn0DbHz });
  return quiet;
}

interface Asked {
  quiet: Quiet;
  coverage: Coverage;
  receiver: ReceiverStatus | null;
  picture: Picture;
  /** A beacon whose last burst came before this is no longer taken to be radiating. */
  silencedTime: string | null;
}

function quietOf(asked: Asked, band: BandStatus | undefined): Omit<BandQuiet, "kind" | "band"> {
  const { quiet, coverage, receiver, picture, silencedTime } = asked;
  if (!band || !receiver) return { state: "unheard", forS: 0 };
  const { forS = 0, last } = quiet[band.name] ?? {};
  const isHere = (sought: Omit<Heard, "cn0DbHz">): boolean => bandFor(receiver.bands, sought) === band;
  const homer = picture.homers.find(
    ({ state, frequencyHz }) => state === "present" && isHere({ kind: "homer", signal: "homer", frequencyHz }),
  );
  const radiating = [
    ...picture.beacons.map(({ state, category, channel, latestOwn }) => ({
      isOn: state === "radiating" && category !== "system",
      time: latestOwn?.time,
      ...channel,
    })),
    ...picture.unread.map(({ state, frequencyHz, lastHeard }) => ({
      isOn: state === "radiating",
      time: lastHeard.time,
      kind: "beacon",
      frequencyHz,
    })),
  ].filter((each) => each.isOn && isHere(each));
  const sounding = homer ?? radiating.find(({ time }) => !silencedTime || !time || time > silencedTime);
  if (sounding) return { state: "sounding", forS: 0, soundingHz: sounding.frequencyHz };
  const sought = soughtIn(band, last);
  const hindered = listeningOn(coverage, receiver, sought) ? hindrance(receiver, band, last) : "unheard";
  if (hindered) return { state: hindered, forS: 0 };
  const isSure =
    radiating.length === 0 && forS >= (band.kind === "homer" ? FAIR_HOMER_LISTEN_S : UNREAD_SILENT_AFTER_S);
  const carrierHz = picture.carriers.find(({ frequencyHz }) => isHere({ kind: band.kind, frequencyHz }))?.frequencyHz;
  return { state: isSure ? "quiet" : "brief", forS, carrierHz, tunedHz: band.tunedHz };
}

/** 121.5 and 406 MHz, and then any other band on which something has been heard. */
export function bandsQuiet(asked: Asked): BandQuiet[] {
  const bands = asked.receiver?.bands ?? [];
  const homer = bandFor(bands, { kind: "homer", frequencyHz: MAIN_HOMER_HZ });
  const beacon = bandFor(bands, { kind: "beacon" });
  const others = bands.filter((band) => band !== homer && band !== beacon && asked.quiet[band.name]?.last);
  return [
    { kind: "homer", band: null, ...quietOf(asked, homer) },
    { kind: "beacon", band: null, ...quietOf(asked, beacon) },
    ...others.map((band) => ({ kind: band.kind, band: band.name, ...quietOf(asked, band) })),
  ];
}
