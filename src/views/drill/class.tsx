import { threeDigits } from "../../common/format-position.ts";
import { median } from "../../common/numbers.ts";
import { rangeAndBearing } from "../../common/position.ts";
import type { Hunter, JudgedBearing } from "../../station/drill/hunter.ts";
import type { Practice } from "../../station/drill/practice.ts";
import { targetWords } from "../../words/events/hunt.ts";
import { distance, joined, stopwatch } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { OfSearch } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Button, LinkButton, Panel, PrintButton, Refreshing, Table } from "../parts.tsx";
import { ClassSketch } from "./class-sketch.tsx";

const nameOf = ({ number }: Hunter): string => say("class.hunter", { number });
const standing = ({ bearings }: Hunter): JudgedBearing[] => bearings.filter(({ isStruck }) => !isStruck);

function usualError(hunter: Hunter): string {
  const errorsDeg = standing(hunter).flatMap(({ truth }) => (truth ? Math.abs(truth.errorDeg) : []));
  return errorsDeg.length > 0 ? `${Math.round(median(errorsDeg))}°` : "–";
}

function errorWords({ truth, isStruck }: JudgedBearing): string {
  const errorDeg = Math.round(truth?.errorDeg ?? 0);
  const side = errorDeg === 0 ? "none" : errorDeg > 0 ? "right" : "left";
  const error = truth ? say("class.off", { degrees: Math.abs(errorDeg), side }) : say("class.nothingThere");
  return joined(error, isStruck && say("class.struck"));
}

/** Errors, and how far off each hunter is, would give the beacon away before the end. */
function Standings({ practice: { hunters, isOver, beacon } }: { practice: Practice }) {
  const foundWords = ({ foundS, place }: Hunter): string => {
    if (foundS !== null) return stopwatch(foundS);
    return isOver ? say("class.short", { distance: distance(rangeAndBearing(place, beacon).rangeM) }) : "–";
  };
  const rows = hunters.map((hunter) => [
    nameOf(hunter),
    foundWords(hunter),
    distance(hunter.walkedM),
    String(standing(hunter).length),
    ...(isOver ? [usualError(hunter)] : []),
  ]);
  const head = ["class.who", "class.foundIn", "class.walked", "class.bearings"] as const;
  return (
    <div class="beside-sketch">
      <ClassSketch hunters={hunters} beacon={isOver ? beacon : null} />
      <Table head={isOver ? [...head, "class.usualError"] : [...head]} rows={rows} />
    </div>
  );
}

function Debrief({ hunter, practice }: { hunter: Hunter; practice: Practice }) {
  const rows = hunter.bearings.map((bearing) => [
    stopwatch(bearing.atS),
    targetWords(bearing.target),
    threeDigits(bearing.bearingDeg),
    errorWords(bearing),
    bearing.truth ? distance(bearing.truth.rangeM) : "–",
  ]);
  return (
    <Panel title={nameOf(hunter)}>
      <div class="beside-sketch">
        <ClassSketch hunters={[hunter]} beacon={practice.beacon} />
        {rows.length === 0 ? (
          <p>{say("class.noBearings")}</p>
        ) : (
          <Table head={["class.time", "class.target", "class.true", "class.error", "class.range"]} rows={rows} />
        )}
      </div>
    </Panel>
  );
}

function Class({ practice }: { practice: Practice }) {
  const { status } = useFrame();
  const { hunters, isOver, ranS } = practice;
  const found = hunters.filter(({ foundS }) => foundS !== null).length;
  return (
    <>
      <Panel title={say("class.progress", { found, count: hunters.length, time: stopwatch(ranS) })}>
        {hunters.length === 0 ? <p>{say("class.nobody")}</p> : <Standings practice={practice} />}
      </Panel>
      {isOver ? (
        <>
          {hunters.map((hunter) => (
            <Debrief hunter={hunter} practice={practice} />
          ))}
          <div class="buttons">
            <PrintButton />
            <LinkButton href="/drill" label="class.another" />
          </div>
        </>
      ) : (
        <form class="buttons" method="post" action="/drill/debrief">
          <OfSearch status={status} />
          <Button label="class.end" />
          <LinkButton href="/map" label="page.map" />
        </form>
      )}
    </>
  );
}

/** Everyone in a drill's hunt and, once that is over, its debrief. It names no place, since it outlasts the banner. */
export function ClassPage({ practice }: { practice: Practice | null }) {
  return (
    <Page title={say("class.title")} styles={["hunt-drawing.css", "drill.css"]}>
      <Refreshing id="class" path="/drill/class" on={practice?.isOver === false ? "every 2s" : "none"}>
        {practice ? <Class practice={practice} /> : <LinkButton href="/drill" label="class.another" />}
      </Refreshing>
    </Page>
  );
}
