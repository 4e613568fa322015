import { LEAST_AIS_LISTEN_S } from "../../signals/ais/event.ts";
import { type Expected, expectedOn, namesBeacon, namesHomer } from "../../signals/expected.ts";
import { type BeaconPicture, beaconPicture, MOST_SHOWN } from "../beacon-picture.ts";
import { type Listening, listeningOn } from "../coverage.ts";
import { FAIR_HOMER_LISTEN_S, type HomerPicture, homerPictures } from "../homer-picture.ts";
import type { Present } from "../picture.ts";
import type { Tracker } from "../tracker.ts";
import { type Findings, findingsOf, type Verdict, verdictOf, worstOf } from "./answer.ts";

/** One entry of the list, and how it answers now. */
export interface Call extends Expected {
  state: "radiating" | "silent" | "never heard" | "unknown";
  verdict: Verdict;
  findings: Findings;
  /** Of its band; null while the receiver is deaf there. */
  listening: Listening | null;
  beacon: BeaconPicture | null;
  homer: HomerPicture | null;
}

// After this, what was never heard is missing. It is three bursts of an ordinary beacon, and one of the slowest.
const FAIR_LISTEN_S: Record<Expected["kind"], number> = { beacon: 160, ais: 192, homer: FAIR_HOMER_LISTEN_S };

function isFair(kind: Expected["kind"], { forS, share }: Listening): boolean {
  return forS >= FAIR_LISTEN_S[kind] && (kind !== "ais" || forS * share >= LEAST_AIS_LISTEN_S);
}

type Answer = Pick<Call, "state" | "verdict"> & Partial<Call>;

const UNKNOWN: Answer = { state: "unknown", verdict: "unknown" };

function unheard({ kind }: Expected, listening: Listening | null): Answer {
  return listening ? { state: "never heard", verdict: isFair(kind, listening) ? "missing" : "waiting" } : UNKNOWN;
}

function beaconAnswer(expected: Expected, tracker: Tracker, present: Present): Answer | null {
  const all = tracker.beacons().filter(({ id }) => namesBeacon(expected, id));
  const named = all.slice(0, MOST_SHOWN).map((each) => beaconPicture(tracker, each, present));
  const beacon = named.find(({ state }) => state === "radiating") ?? named[0];
  if (!beacon) return null;
  const { state, category, latestOwn, fix } = beacon;
  const findings = findingsOf(expected, { frequencyHz: latestOwn?.frequencyHz ?? null, fix }, present.crystal ?? null);
  if (state === "unknown") return { ...UNKNOWN, beacon, findings };
  // A self-test is one burst, and a cancellation the last of them. Neither is a beacon that is on.
  const isOn = category === "self-test" ? expected.standing : state === "radiating" && category !== "cancellation";
  return { state, verdict: isOn ? worstOf(Object.values(findings).map(verdictOf)) : "missing", beacon, findings };
}

function homerAnswer(expected: Expected, homers: HomerPicture[]): Answer | null {
  const named = homers.filter(({ channelHz, frequencyHz }) => namesHomer(expected, channelHz ?? frequencyHz));
  const homer = named.find(({ state }) => state === "present") ?? named[0];
  if (homer?.state === "present") return { state: "radiating", verdict: "go", homer };
  // Audio does not show on which frequency a homer is.
  const mayBeIt = homers.some(({ state, frequencyHz }) => state === "present" && frequencyHz === null);
  if (!homer) return mayBeIt ? UNKNOWN : null;
  return homer.state === "ceased" && !mayBeIt ? { state: "silent", verdict: "missing", homer } : { ...UNKNOWN, homer };
}

/** In the list's order. */
export function callRoll(tracker: Tracker, present: Present, homers = homerPictures(tracker, present)): Call[] {
  const { receiver, coverage, expected = [] } = present;
  return expected.map((entry) => {
    const isHomer = entry.kind === "homer";
    const listening = listeningOn(coverage, receiver, expectedOn(entry));
    // A receiver that has just started again has yet to find a homer that is on.
    if (listening && isHomer) listening.forS = Math.min(listening.forS, receiver?.t ?? 0);
    const answer = isHomer ? homerAnswer(entry, homers) : beaconAnswer(entry, tracker, present);
    return { ...entry, findings: {}, listening, beacon: null, homer: null, ...(answer ?? unheard(entry, listening)) };
  });
}
