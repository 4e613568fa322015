import type { Child } from "hono/jsx";
import type { PositionFormat } from "../common/format-position.ts";
import { type HomerEvent, type LoggedEvent, shiftOfS } from "../tracking/events.ts";
import { beaconIdOf, fixOf, isRepeated, observe, originOf } from "../tracking/observation.ts";
import { describe, rowOf } from "../words/events/describe.ts";
import {
  dateWords,
  guessedTime,
  joined,
  megahertz,
  stopwatch,
  strength,
  timeOfDay,
  withOrigin,
} from "../words/format.ts";
import { betweenWords } from "../words/homer-end.ts";
import { say } from "../words/say.ts";
import { placeWords, stalenessWords } from "./beacon-words.ts";
import { Badge, Caution, Table } from "./parts.tsx";
import { VIEW_PLUGINS } from "./plugin.ts";
import { beaconPath, headlineOf, inSearch, whose } from "./words.ts";

/** With no UTC, an event is placed by the power-on that it followed. */
export function EventTime({ event, shiftS = 0 }: { event: LoggedEvent; shiftS?: number }) {
  if (event.time === null) {
    const since = say("history.afterPowerOn", {
      time: stopwatch(Math.max(0, event.monotonicS + shiftS)),
      boot: event.boot,
    });
    return (
      <span>
        {say("format.noTime")} {event.station === undefined && <small>{since}</small>}
      </span>
    );
  }
  const time = new Date(Date.parse(event.time) + 1000 * shiftS).toISOString();
  if (event.timeGuessed) return <span>{guessedTime(time)}</span>;
  return (
    <time datetime={time}>
      <span>{dateWords(time)}</span> <span>{timeOfDay(time)}</span>
    </time>
  );
}

/** When a homer stopped, as nearly as is known. */
export function HomerEnd({ off }: { off: HomerEvent }) {
  return (
    <>
      {off.stoppedAfter !== undefined && betweenWords(off.stoppedAfter, "")}
      <EventTime event={off} shiftS={shiftOfS(off)} />
    </>
  );
}

export function what(event: LoggedEvent): Child {
  const origin = originOf(event);
  if ("category" in event && event.category)
    return <Badge category={event.category} origin={origin} headline={headlineOf(event)} />;
  return <b>{withOrigin(origin, describe(event).title)}</b>;
}

export function Content({ event, format }: { event: LoggedEvent; format?: PositionFormat }) {
  const fix = fixOf(event);
  return (
    <p>
      {joined(...rowOf(event, fix && placeWords(fix, format)))} <Caution words={fix && stalenessWords(fix)} />
    </p>
  );
}

function Subject({ event }: { event: LoggedEvent }) {
  const id = beaconIdOf(event);
  if (id === null) return null;
  const [path] = VIEW_PLUGINS.flatMap(({ pathOf }) => pathOf?.(event) ?? []);
  const named = isRepeated(event) ? event : observe(event)?.event;
  if (!named) return <p>MMSI {id}</p>;
  return (
    <p>
      <a href={inSearch(path ?? beaconPath(id), event.search)}>
        <code>{id}</code>
      </a>{" "}
      {whose(named)}
    </p>
  );
}

/** Digits alone cannot say that some were withheld, so such a message is explained by its ID. */
export function MessageLink({ event }: { event: { hex: string; hexId?: string; withheld?: true } }) {
  const digits = (event.withheld && event.hexId) || event.hex;
  return <a href={`/decode?hex=${encodeURIComponent(digits)}#decoded`}>{say("page.message")}</a>;
}

function Links({ event, toMessage }: { event: LoggedEvent; toMessage?: boolean }) {
  const capture = "capture" in event && event.station === undefined && event.capture;
  const path = capture && `/captures/${encodeURIComponent(capture)}`;
  return (
    <p class="links">
      {toMessage && "hex" in event && <MessageLink event={event} />} {path && <a href={`${path}.sigmf-data`}>I/Q</a>}{" "}
      {path && <a href={`${path}.sigmf-meta`}>SigMF</a>}
    </p>
  );
}

function signal(event: LoggedEvent): Child {
  const via = event.station && say("page.via", { station: event.station });
  if (!("cn0DbHz" in event)) return "target" in event && via;
  const parts = [strength(event.cn0DbHz), megahertz(event.frequencyHz, 4), via];
  return parts.map((part) => part && <span class="part">{part} </span>);
}

/** On a beacon's own page, each row links to its message instead of naming the beacon again. */
export function EventTable({ events, ofOneBeacon }: { events: LoggedEvent[]; ofOneBeacon?: boolean }) {
  const rows = events.map((event) => [
    <EventTime event={event} shiftS={shiftOfS(event)} />,
    what(event),
    <>
      {!ofOneBeacon && <Subject event={event} />} <Content event={event} />
      <Links event={event} toMessage={ofOneBeacon} />
    </>,
    signal(event),
  ]);
  return (
    <div class="event-table">
      <Table head={["history.time", "page.event", "page.content", "page.signal"]} rows={rows} />
    </div>
  );
}
