import type { Child, PropsWithChildren } from "hono/jsx";
import { type Figures, lastCeased, type Score, type Timed, type Watch } from "../tracking/score/score.ts";
import { dateWords, decimal, megahertz, stopwatch } from "../words/format.ts";
import { language, say, sayAround } from "../words/say.ts";
import { EventTime, HomerEnd } from "./event-table.tsx";
import { Caution, Panel, Table } from "./parts.tsx";

const lapse = (seconds: number): string => (seconds < 99.95 ? `${decimal(seconds, 1)} s` : stopwatch(seconds));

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

/** A figure, or what stands in place of one that would mislead. */
function figureOf(timed: (Timed & { carried?: boolean }) | null): string {
  if (!timed) return say("score.none");
  return timed.afterS !== null ? lapse(timed.afterS) : timed.carried ? say("score.alreadyOn") : say("score.notTimed");
}

function Since({ timed, score }: { timed: Timed; score: Score }) {
  const { afterS, since, watch, event } = timed;
  const values = { start: say(`score.start.${since}`), watch };
  return (
    <>
      {afterS !== null && (
        <p>{score.watches.length > 1 ? say("score.afterInWatch", values) : say("score.after", values)}</p>
      )}{" "}
      <p>{event.type === "homer" && event.state === "off" ? <HomerEnd off={event} /> : <EventTime event={event} />}</p>
    </>
  );
}

function ceasedValue(figures: Figures): string {
  const ceased = lastCeased(figures);
  return ceased ? figureOf(ceased) : figures.homers.length > 0 ? say("score.noEndHeard") : say("score.noHomer");
}

/** Said only where one figure does not tell it all. */
function HomerEnds({ score: { homers } }: { score: Score }) {
  if (homers.length < 2 && !(homers[0]?.soundings > 1)) return null;
  return (
    <>
      {homers.map(({ ceased, lastEnd, soundings, channelHz }) => (
        <p>
          {sayAround("score.homerEnd", {
            homer: megahertz(channelHz) ?? say("page.sweptTone"),
            soundings,
            end: lastEnd ? (ceased ? "ceased" : "resumed") : "none",
            time: lastEnd && <HomerEnd off={lastEnd} />,
          })}
        </p>
      ))}{" "}
    </>
  );
}

function beganWords({ start, searchBeganAfterS: afterS }: Watch): string | null {
  if (afterS === null) return null;
  return afterS === "unknown"
    ? say("score.beganUnlogged", { start: say(`score.start.${start}`) })
    : say("score.began", { lapse: lapse(afterS), start: say(`score.start.${start}`) });
}

function watchRow(watch: Watch, index: number): Child[] {
  const { firstHomer, firstBurst, bursts } = watch;
  const { since, event } = (firstHomer ?? firstBurst) as Timed;
  return [
    <>
      {say("score.watchFrom", {
        watch: index + 1,
        start: since === "search" ? say("score.searchStart") : say(`score.start.${since}`),
      })}{" "}
      <small>{event.time && dateWords(event.time)}</small>
    </>,
    figureOf(firstHomer),
    figureOf(firstBurst),
    ceasedValue(watch),
    bursts,
  ];
}

export function ScoreSheet({ score }: { score: Score }) {
  const { firstHomer, firstBurst, bursts, beacons, source, watches, uncounted } = score;
  const ceased = lastCeased(score);
  const leftOut = Object.entries(uncounted).map(([why, count]) => say("score.uncounted", { count, why }));
  const began = watches.map(beganWords).find(Boolean);
  return (
    <Panel title={say("score.scoreSheet")}>
      {source !== "air" && (
        <p>
          <Caution words={say(`score.source.${source}`)} />
        </p>
      )}
      <dl class="score">
        <Figure name={say("score.firstHomer")} value={figureOf(firstHomer)}>
          {firstHomer && <Since timed={firstHomer} score={score} />}
        </Figure>
        <Figure name={say("score.firstBurst")} value={figureOf(firstBurst)}>
          {firstBurst && <Since timed={firstBurst} score={score} />}
        </Figure>
        <Figure name={say("score.homerCeased")} value={ceasedValue(score)}>
          {ceased && <Since timed={ceased} score={score} />}
        </Figure>
        <Figure name={say("score.burstsReceived")} value={bursts.toLocaleString(language().tag)}>
          {bursts > 0 && <p>{say("score.fromBeacons", { beacons })}</p>}
        </Figure>
      </dl>
      {began && (
        <p>
          {began} {firstHomer?.carried && say("score.homerWasOn")}
        </p>
      )}
      <HomerEnds score={score} />
      {leftOut.length > 0 && <p>{say("score.notCounted", { list: leftOut.join("; ") })}</p>}
      {watches.length > 1 && (
        <>
          <p>{say("score.watches", { source })}</p>
          <Table
            head={["score.watch", "score.firstHomer", "score.firstBurst", "score.homerCeased", "page.bursts"]}
            rows={watches.map(watchRow)}
          />
        </>
      )}
    </Panel>
  );
}
