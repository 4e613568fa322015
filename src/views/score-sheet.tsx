/** @jsxImportSource hono/jsx */
import type { Child, PropsWithChildren } from "hono/jsx";
import { counted, megahertz } from "../common/text.ts";
import { shiftOfS } from "../tracking/events.ts";
import {
  type Figures,
  lastCeased,
  type Score,
  type Source,
  type Start,
  type Timed,
  type Watch,
} from "../tracking/score/score.ts";
import { EventTime } from "./event-table.tsx";
import { Caution, Panel, Table } from "./parts.tsx";
import { stopwatch } from "./words.ts";

const START_WORDS: Record<Start["of"], string> = {
  "power-on": "power-on",
  launch: "launch",
  drill: "the drill's start",
  recording: "the recording's start",
  receiver: "the receiver's start",
  search: "the search began",
};

const SOURCE_WORDS: Record<Source, string | null> = {
  air: null,
  drill: "Drill: these signals were simulated.",
  replay: "Replay: these signals were played from a recording.",
  recording: "These signals were found in a scanned recording.",
};

const UNCOUNTED_WORDS: Record<string, string> = {
  drill: "of a drill",
  replay: "played from a recording",
  recording: "from scanned recordings",
  "other stations": "that other stations heard",
  system: "of system beacons",
} satisfies Record<Exclude<keyof Score["uncounted"], "air">, string>;

const lapse = (seconds: number): string => (seconds < 99.95 ? `${seconds.toFixed(1)} s` : stopwatch(seconds));

function Figure({ name, value, children }: PropsWithChildren<{ name: string; value: Child }>) {
  return (
    <div>
      <dt>{name}</dt>{" "}
      <dd>
        <strong>{value}</strong> {children}{" "}
      </dd>
    </div>
  );
}

/** What stands in place of a figure that would mislead. */
const figureOf = (timed: Timed & { carried?: boolean }): string =>
  timed.afterS !== null ? lapse(timed.afterS) : timed.carried ? "Already on" : "Not timed";

function Since({ timed, score, shiftS }: { timed: Timed; score: Score; shiftS?: number }) {
  const { afterS, since, watch, event } = timed;
  const which = score.watches.length > 1 ? `, in watch ${watch}` : "";
  return (
    <>
      {afterS !== null && <p>{`after ${START_WORDS[since]}${which}`}</p>}{" "}
      <p>
        <EventTime event={event} shiftS={shiftS} />
      </p>
    </>
  );
}

function ceasedValue(figures: Figures): string {
  const ceased = lastCeased(figures);
  return ceased ? figureOf(ceased) : figures.homers.length > 0 ? "No end heard" : "No homer";
}

/** Said only where one figure does not tell it all. */
function HomerEnds({ score: { homers } }: { score: Score }) {
  if (homers.length < 2 && !(homers[0]?.soundings > 1)) return null;
  return (
    <>
      {homers.map(({ ceased, lastEnd, soundings, channelHz }) => (
        <p>
          {megahertz(channelHz) ?? "Swept tone"}: {soundings > 1 && `picked up ${soundings} times, `}
          {lastEnd && (
            <>
              last ceased <EventTime event={lastEnd} shiftS={shiftOfS(lastEnd)} />
            </>
          )}
          {!ceased && (lastEnd ? " and then came on again" : "no end heard")}
        </p>
      ))}
    </>
  );
}

function beganWords({ start, searchBeganAfterS: afterS }: Watch): string | null {
  if (afterS === null) return null;
  return afterS === "unknown"
    ? `This search began after ${START_WORDS[start]}, at a time that was not logged.`
    : `This search began ${lapse(afterS)} after ${START_WORDS[start]}.`;
}

function watchRow(watch: Watch, index: number): Child[] {
  const { firstHomer, firstBurst, bursts } = watch;
  const { since, event } = (firstHomer ?? firstBurst) as Timed;
  return [
    <>
      {index + 1}, timed from {since === "search" ? "the search's start" : START_WORDS[since]}{" "}
      <small>{event.time?.slice(0, 10)}</small>
    </>,
    firstHomer ? figureOf(firstHomer) : "None",
    firstBurst ? figureOf(firstBurst) : "None",
    ceasedValue(watch),
    bursts,
  ];
}

export function ScoreSheet({ score }: { score: Score }) {
  const { firstHomer, firstBurst, bursts, beacons, source, watches, uncounted } = score;
  const ceased = lastCeased(score);
  const leftOut = Object.entries(uncounted).map(([why, count]) => `${counted(count, "burst")} ${UNCOUNTED_WORDS[why]}`);
  const began = watches.map(beganWords).find(Boolean);
  return (
    <Panel title="Score sheet">
      {source !== "air" && (
        <p>
          <Caution words={SOURCE_WORDS[source]} />
        </p>
      )}
      <dl class="score">
        <Figure name="First homer" value={firstHomer ? figureOf(firstHomer) : "None"}>
          {firstHomer && <Since timed={firstHomer} score={score} />}
        </Figure>
        <Figure name="First burst" value={firstBurst ? figureOf(firstBurst) : "None"}>
          {firstBurst && <Since timed={firstBurst} score={score} />}
        </Figure>
        <Figure name="Homer ceased" value={ceasedValue(score)}>
          {ceased && <Since timed={ceased} score={score} shiftS={shiftOfS(ceased.event)} />}
        </Figure>
        <Figure name="Bursts received" value={bursts.toLocaleString("en")}>
          {bursts > 0 && <p>from {counted(beacons, "beacon")}</p>}
        </Figure>
      </dl>
      {began && (
        <p>
          {began} {firstHomer?.carried && "The homer was already on."}
        </p>
      )}
      <HomerEnds score={score} />
      {leftOut.length > 0 && <p>Not counted: {leftOut.join("; ")}.</p>}
      {watches.length > 1 && (
        <>
          <p>
            {source === "recording" ? "Each recording" : "The power was off during this search. Each time on"} is a
            watch, with times of its own.
          </p>
          <Table
            head={["Watch", "First homer", "First burst", "Homer ceased", "Bursts"]}
            rows={watches.map(watchRow)}
          />
        </>
      )}
    </Panel>
  );
}
