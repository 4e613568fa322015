import type { Child } from "hono/jsx";
import type { Coded } from "../../common/coded.ts";
import { type LoggedEvent, shiftOfS } from "../../tracking/events.ts";
import { beaconIdOf, observe } from "../../tracking/observation.ts";
import type { Tally } from "../../words/events/tally.ts";
import { joined, megahertz, stopwatch, strength } from "../../words/format.ts";
import { say, sayAround } from "../../words/say.ts";
import { Content, MessageLink, what } from "../event-table.tsx";
import { Button, Notice, Table } from "../parts.tsx";
import { whose } from "../words.ts";

/** The first of several events that say the same. */
export interface FoundEvent {
  event: LoggedEvent;
  count: number;
}

export interface ScanState {
  name: string;
  progress: Coded;
  /** From 0 to 1; null while its length is unknown. */
  share: number | null;
  /** How it is read, and what of it is not. */
  assumptions: Coded[];
  cautions: Coded[];
  found: Tally;
  findings: FoundEvent[];
  /** Events beyond the most that are listed. */
  unlisted: number;
  /** Null while it runs. */
  outcome: { lengthS: number } | { fault: Coded } | null;
}

/** Nothing here links to a beacon's own page, which is about what is on the air. */
function row({ event, count }: FoundEvent): Child[] {
  const observation = observe(event);
  return [
    joined(stopwatch(Math.max(0, event.t + shiftOfS(event))), count > 1 && say("recordings.times", { count })),
    what(event),
    <>
      <p>
        <code>{beaconIdOf(event)}</code> {observation && whose(observation.event)}
      </p>
      <Content event={event} />
      <p class="links">{"hexId" in event && "hex" in event && <MessageLink event={event} />}</p>
    </>,
    "cn0DbHz" in event && joined(strength(event.cn0DbHz), megahertz(event.frequencyHz, 4)),
  ];
}

function Scan({ name, progress, share, assumptions, cautions, found, findings, unlisted, outcome }: ScanState) {
  return (
    <>
      <h3>{sayAround("recordings.inFile", { name: <code>{name}</code> })}</h3>
      {outcome ? (
        <Notice good={"lengthS" in outcome}>
          {"fault" in outcome ? say(outcome.fault) : found.words(outcome.lengthS)}
        </Notice>
      ) : (
        <>
          <progress aria-label={say("recordings.scanned")} value={share ?? undefined} />
          <div class="buttons under-way">
            <b>{say(progress)}</b>
            <Button type="button" id="stop-scan" label="recordings.stop" />
          </div>
        </>
      )}
      {cautions.map((caution) => (
        <Notice>{say(caution)}</Notice>
      ))}
      {findings.length > 0 && (
        <div class="event-table">
          <Table
            head={["recordings.fromItsStart", "page.event", "page.content", "page.signal"]}
            rows={findings.map(row)}
          />
        </div>
      )}
      {unlisted > 0 && <Notice>{say("recordings.unlisted", { unlisted })}</Notice>}
      {assumptions.map((assumption) => (
        <p class="help">{say(assumption)}</p>
      ))}
    </>
  );
}

export function ScanLive({ scan }: { scan: ScanState | null }) {
  return (
    <div id="scanned" class="stack">
      {scan && <Scan {...scan} />}
    </div>
  );
}
