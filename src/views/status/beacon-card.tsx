import { coded } from "../../common/coded.ts";
import { decimalDegrees } from "../../common/format-position.ts";
import { rangeAndBearing } from "../../common/position.ts";
import type { CheckVerdict } from "../../signals/sarsat/check/verdict.ts";
import type { Status } from "../../station/status.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import { describe } from "../../words/events/describe.ts";
import { ago, duration, joined, nauticalMiles, plusMinus, when } from "../../words/format.ts";
import { positionWords } from "../../words/place.ts";
import { say } from "../../words/say.ts";
import {
  ageWarning,
  cancellationWarning,
  fromWords,
  isCoarse,
  placeWords,
  rangeWarning,
  rangeWords,
} from "../beacon-words.ts";
import { estimateOn } from "../hunt/words.ts";
import { Icon, type IconName } from "../icon.tsx";
import { Badge, Caution } from "../parts.tsx";
import { beaconPath, headlineOf, whose } from "../words.ts";
import { Card, CardId, Note, type Readout } from "./card.tsx";

interface BeaconProps {
  beacon: BeaconPicture;
  status: Status;
}

// A first-generation beacon may be 2.5 s late, and its burst takes a moment to arrive.
const DUE_FOR_S = 5;

function nextBurst({ nextBurstInS, state, periodS }: BeaconPicture): [string, string] {
  if (nextBurstInS === null)
    return [
      "–",
      periodS === null ? say("card.noneDue") : state === "silent" ? say("card.goneSilent") : say("card.notKnown"),
    ];
  const every = say("card.every", { period: duration(Math.round(periodS ?? 0)) });
  if (nextBurstInS > 0) return [say("card.dueIn", { wait: duration(Math.ceil(nextBurstInS)) }), every];
  return nextBurstInS > -DUE_FOR_S
    ? [say("card.due"), every]
    : [say("card.late"), say("card.lateBy", { delay: duration(-nextBurstInS) })];
}

export function heardBy({ stations, count }: BeaconPicture): string | false {
  const values = { count: stations.length, names: stations.map(({ name }) => name) };
  return stations.length > 0 && say(count > 0 ? "card.also" : "card.via", values);
}

export function warningsOf({ beacon, status }: BeaconProps): string {
  return joined(cancellationWarning(beacon), rangeWarning(beacon, status.position), ageWarning(beacon));
}

/** The line under a position, in order of need: what does not fit is dropped from its end. */
function PlaceNote({ beacon: { fix, latest } }: Pick<BeaconProps, "beacon">) {
  if (!fix) return <Note>{say(describe(latest).partial ? "card.partial" : "card.useHunt")}</Note>;
  const resolution = plusMinus(fix.withinDeg);
  return (
    <p class="note">
      {isCoarse(fix) ? <Caution words={say("card.coarse", { resolution })} /> : <span>{resolution}</span>}
    </p>
  );
}

/** Which way and how far: to the position that it sent or, only if there is none, to the estimate. */
function Way({ beacon: { id, fix }, status }: BeaconProps) {
  if (!fix) {
    const estimate = estimateOn(status, id);
    return estimate ? <p class="guess estimate">{estimate}</p> : null;
  }
  if (!status.position) return null;
  const { lat, lon } = status.position;
  const miles = nauticalMiles(rangeAndBearing(status.position, fix).rangeM);
  const from = fromWords(status.position);
  return (
    <p class="range">
      {rangeWords({ lat, lon }, fix, false)} {from ? <mark>{from}</mark> : miles && <small>({miles})</small>}
    </p>
  );
}

function Whereabouts({ beacon, status }: BeaconProps) {
  const { fix } = beacon;
  return (
    <>
      <p class="place" title={fix ? decimalDegrees(fix) : undefined}>
        {fix ? positionWords(fix, status.positionFormat, fix.resolutionDeg) : say("page.noPosition")}
      </p>{" "}
      <Way beacon={beacon} status={status} /> <PlaceNote beacon={beacon} />
    </>
  );
}

const OUTCOME_ICONS: Record<CheckVerdict["outcome"], IconName> = { passed: "good", failed: "bad", untold: "quiet" };
const NOT_HEARD_HERE = { outcome: "untold", words: coded("check.untold"), why: coded("card.onlyAnotherCase") } as const;

export function selfTestVerdict({ category, verdict, latest }: BeaconPicture): CheckVerdict | null {
  return category === "self-test" && latest.type === "burst" ? (verdict ?? NOT_HEARD_HERE) : null;
}

/** A self-test is in someone's hand, so its verdict stands where a position would. */
function SelfTest({ verdict: { outcome, words, why }, place }: { verdict: CheckVerdict; place: string | null }) {
  return (
    <>
      <p class="place" data-outcome={outcome}>
        <Icon name={OUTCOME_ICONS[outcome]} /> {say(words)}
      </p>{" "}
      <p class="note why">
        <span>{outcome !== "failed" && place ? say("card.whyAndPlace", { why, place }) : say(why)}</span>
      </p>
    </>
  );
}

export function BeaconCard({ beacon, status }: BeaconProps) {
  const { id, name, sentFor, category, origin, latest, lastHeard, fix, count } = beacon;
  const warning = warningsOf({ beacon, status });
  const verdict = selfTestVerdict(beacon);
  const headline = headlineOf(latest);
  const { kind, quality } = describe(latest);
  const [next, nextNote] = nextBurst(beacon);
  const heading = (
    <>
      <Badge category={category} origin={origin} headline={headline} />{" "}
      {(name || !headline) && <span class="whose">{name ?? whose(latest)}</span>}{" "}
      <span class="kind">
        {sentFor ? (
          <b>{say("page.sentFor")}</b>
        ) : (
          joined(name && whose(latest), count === 0 && heardBy(beacon), ...kind)
        )}
      </span>{" "}
      <Icon name="next" />
    </>
  );
  const readouts: Readout[] = [
    [say("card.heard"), ago(lastHeard) ?? say("card.earlier"), when(lastHeard, true)],
    [say("card.nextBurst"), next, nextNote],
    [say("page.bursts"), String(count), heardBy(beacon) || quality],
  ];
  return (
    <Card id={`card-${id}`} href={beaconPath(id)} {...{ category, origin, heading, readouts }}>
      <CardId id={id} />{" "}
      {verdict ? (
        <SelfTest verdict={verdict} place={fix && placeWords(fix, status.positionFormat)} />
      ) : (
        <Whereabouts beacon={beacon} status={status} />
      )}{" "}
      {warning && (
        <p class="age">
          <Caution words={warning} />
        </p>
      )}
    </Card>
  );
}
