import type { Child } from "hono/jsx";
import { threeDigits } from "../../common/format-position.ts";
import { type Position, rangeAndBearing } from "../../common/position.ts";
import type { Status } from "../../station/status.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import type { Call } from "../../tracking/roll-call/call.ts";
import { ago, distance, duration, joined, nauticalMiles, percent, when } from "../../words/format.ts";
import { say, withDecimalMark } from "../../words/say.ts";
import { fromWords, isCoarse, placeWords, withFrom } from "../beacon-words.ts";
import { estimateOn, homerName, huntPath } from "../hunt/words.ts";
import { Badge, Caution, GroupedId } from "../parts.tsx";
import { differenceWords, labelOf, namePath } from "../roll-call/words.ts";
import { beaconPath, headlineOf, whose } from "../words.ts";
import { heardBy, selfTestVerdict, warningsOf } from "./beacon-card.tsx";
import { Level, stoppedWords } from "./homer-card.tsx";
import { Row } from "./row.tsx";

interface RowProps {
  status: Status;
  /** Its entry in the roll call, if it is drawn as that. */
  call?: Call;
}

/** `320° 0.8 NM` */
function wayWords(from: Position, to: Position): string {
  const { rangeM, bearingDeg } = rangeAndBearing(from, to);
  return `${threeDigits(bearingDeg)}° ${nauticalMiles(rangeM) ?? distance(rangeM)}`;
}

function estimateWay(status: Status, target: string): Child {
  const estimate = estimateOn(status, target);
  return estimate && <span class="estimate">{estimate}</span>;
}

function beaconWay(beacon: BeaconPicture, status: Status): Child {
  const { fix } = beacon;
  if (!fix) return estimateWay(status, beacon.id) ?? <small>{say("page.noPosition")}</small>;
  const from = status.position && fromWords(status.position);
  const words = status.position ? (
    <>
      {wayWords(status.position, fix)}
      {from && <small class="from"> {from}</small>}
    </>
  ) : (
    <small>{placeWords(fix, status.positionFormat)}</small>
  );
  // The row's note says why, where there is room for it.
  return isCoarse(fix) || warningsOf({ beacon, status }) ? <mark>{words}?</mark> : words;
}

// An ID that differs from another in no more digits than this is easily taken for it.
const FEW_DIGITS = 3;

function tellingDigits(id: string, { signals }: Status): number[] {
  const apart = (other: string): number[] => [...Array(id.length).keys()].filter((at) => id[at] !== other[at]);
  const alike = signals.beacons.flatMap((other) => (other.id.length === id.length ? [apart(other.id)] : []));
  return alike.filter((digits) => digits.length <= FEW_DIGITS).flat();
}

function stateAloud(state: Call["state"], silentS?: number | null): string {
  const isTimed = state === "silent" && typeof silentS === "number";
  return isTimed ? say("aloud.silentFor", { duration: duration(silentS) }) : say(`aloud.${state}`);
}

function beaconState({ state, category, lastHeard }: BeaconPicture): string {
  if (state !== "unknown" && (category === "cancellation" || category === "self-test")) return say(`aloud.${category}`);
  return stateAloud(state, lastHeard.ageS);
}

export function BeaconRow({ beacon, status, call }: RowProps & { beacon: BeaconPicture }) {
  const { id, name, state, category, origin, latest, lastHeard, fix, count } = beacon;
  const verdict = selfTestVerdict(beacon);
  const isOver = state === "radiating" && (category === "cancellation" || category === "self-test");
  return (
    <Row
      id={id}
      href={beaconPath(id)}
      category={category}
      origin={origin}
      state={isOver ? "silent" : state}
      verdict={call?.verdict}
      label={name ?? <GroupedId id={id} stressed={tellingDigits(id, status)} />}
      word={beaconState(beacon)}
      way={verdict ? <span data-outcome={verdict.outcome}>{say(verdict.words)}</span> : beaconWay(beacon, status)}
      age={state === "silent" && category !== "self-test" && category !== "cancellation" ? null : ago(lastHeard)}
    >
      <Badge category={category} origin={origin} headline={headlineOf(latest)} />{" "}
      <Caution words={joined(call && differenceWords(call), warningsOf({ beacon, status }))} />{" "}
      {beacon.sentFor && <b>{say("page.sentFor")}.</b>}{" "}
      {joined(
        !call && status.signals.rollCall.length > 0 && !name && say("row.unlisted"),
        whose(latest),
        fix && status.position && placeWords(fix, status.positionFormat),
        when(lastHeard, true),
        count > 0 && say("page.burstCount", { count }),
        heardBy(beacon),
      )}
    </Row>
  );
}

const HOMER_STATES = { present: "radiating", ceased: "silent", "not heard": "unknown", unknown: "unknown" } as const;

export function HomerRow({ homer, status, call }: RowProps & { homer: HomerPicture }) {
  const { name, cn0DbHz, firstHeard, ceased } = homer;
  const [target, state] = [homer.target, call?.state ?? HOMER_STATES[homer.state]];

  const level = state === "radiating" && <Level homer={homer} />;
  return (
    <Row
      id={target}
      href={huntPath(target)}
      category="homer"
      origin={homer.origin}
      state={state}
      verdict={call?.verdict}
      label={name ?? homerName(homer)}
      word={stateAloud(state, ceased?.ageS)}
      way={estimateWay(status, target) ?? <small>{level}</small>}
      age={state === "radiating" ? say("row.now") : null}
    >
      <Badge category="homer" origin={homer.origin} />{" "}
      {joined(
        !call && status.signals.rollCall.length > 0 && !name && say("row.unlisted"),
        name && homer.channelHz !== null && `${withDecimalMark(homer.channelHz / 1e6)} MHz`,
        state === "radiating" && cn0DbHz !== null && `${cn0DbHz.toFixed(0)} dB-Hz`,
        ceased
          ? (stoppedWords(homer) ?? say("status.lastHeardAt", { time: when(ceased, true) }))
          : firstHeard && say("row.since", { time: when(firstHeard, true) }),
        say("row.touchHunt"),
      )}
    </Row>
  );
}

// With less of the tuner's time than this, most of an AIS device's messages are missed.
const LITTLE_SHARE = 0.5;

function unheardWords({ kind, state, listening }: Call): string {
  if (!listening) return say("row.notListening");
  if (state === "unknown") return say("row.noFrequency");
  const isRarely = kind === "ais" && listening.share < LITTLE_SHARE;
  const values = { duration: duration(listening.forS), share: percent(listening.share) };
  return isRarely ? say("row.listeningRarely", values) : say("status.listeningFor", values);
}

export function CallRow({ call, status }: Required<RowProps>) {
  if (call.beacon) return <BeaconRow beacon={call.beacon} status={status} call={call} />;
  if (call.homer) return <HomerRow homer={call.homer} status={status} call={call} />;
  const { id, name, kind, state, verdict, position } = call;
  return (
    <Row
      id={`expected-${id}`}
      href={call.standing ? "/expected" : namePath(id)}
      state={state}
      verdict={verdict}
      label={name || kind === "homer" || !id ? labelOf(call) : <GroupedId id={id} />}
      word={stateAloud(state)}
    >
      {joined(
        call.sentFor && say("row.sentFor"),
        unheardWords(call),
        position &&
          status.position &&
          say("row.expectedAt", { way: withFrom(status.position, wayWords(status.position, position)) }),
      )}
    </Row>
  );
}
