/** @jsxImportSource hono/jsx */

import type { Child } from "hono/jsx";
import { area, positionWords, roughDistance } from "../../common/format-position.ts";
import { METRES_PER_DEGREE } from "../../common/position.ts";
import { counted } from "../../common/text.ts";
import type { Status } from "../../station/status.ts";
import { estimateOf } from "../../tracking/hunt/hunt-picture.ts";
import type { BearingEvent, Hunt } from "../../tracking/hunt/hunts.ts";
import { bearingWords, methodWords, targetWords } from "../../words/events/hunt.ts";
import { say } from "../../words/say.ts";
import { EventTime } from "../event-table.tsx";
import { PinField, Said } from "../forms.tsx";
import { type Frame, Page } from "../frame/page.tsx";
import { Facts, LinkButton, Panel, Refreshing, Table } from "../parts.tsx";
import { joined, withOrigin } from "../words.ts";
import { huntPath, nearWords } from "./words.ts";

// A direction finder's may be thousands. The downloads hold them all.
const LISTED_AUTOMATIC = 50;
// About what a GPS is good to.
const PLACE_STEP_DEG = 10 / METRES_PER_DEGREE;

export const huntTitle = ({ origin, target }: Pick<Hunt, "origin" | "target">): string =>
  withOrigin(origin, `Hunt for ${targetWords(target)}`);

export function EstimateFacts({ status, hunt }: { status: Status; hunt: Hunt }) {
  const [{ located }, estimate] = [hunt, estimateOf(hunt)];
  if ("reason" in located || !estimate) return <p>No estimate. {"reason" in located && say(located.reason)}</p>;
  const facts = {
    Estimate: <span class="estimate">{nearWords(status, estimate)}</span>,
    "Less likely": located.candidates
      .slice(1)
      .map((other) => nearWords(status, { ...estimate, ...other }))
      .join(", or "),
    "Even odds": `within ${roughDistance(estimate.evenOddsM)} of there`,
    "95 % region": `${area(estimate.areaM2)}, reaching ${roughDistance(estimate.reachM)} from there`,
    From: `${counted(hunt.counted.length, "bearing")}. The beacon did not send this.`,
  };
  return <Facts facts={facts} />;
}

export function BearingTable({ status, hunt, strikes }: { status: Status; hunt: Hunt; strikes?: boolean }) {
  const hidden = new Set(hunt.bearings.filter(({ automatic }) => automatic).slice(0, -LISTED_AUTOMATIC));
  const standing = (bearing: BearingEvent): Child => {
    if (hunt.struck.has(bearing.uid)) return "Struck out";
    if (!strikes) return hunt.counted.includes(bearing) ? "Counts" : "Superseded";
    return (
      <button type="submit" class="plain" name="uid" value={bearing.uid}>
        Strike out
      </button>
    );
  };
  const rows = hunt.bearings
    .filter((bearing) => !hidden.has(bearing))
    .reverse()
    .map((bearing) => [
      hunt.struck.has(bearing.uid) ? <s>{bearingWords(bearing)}</s> : <b>{bearingWords(bearing)}</b>,
      positionWords(bearing.from, status.positionFormat, PLACE_STEP_DEG),
      joined(methodWords(bearing.method), bearing.station && `via ${bearing.station}`),
      <EventTime event={bearing} />,
      standing(bearing),
    ]);
  return (
    <div class="bearing-table">
      <Table head={["Bearing", "From", "Kind", "Taken", "Use"]} rows={rows} />
    </div>
  );
}

export function BearingsPage({ frame, hunts }: { frame: Frame; hunts: Hunt[] }) {
  const { status } = frame;
  return (
    <Page frame={frame} title="Bearings" tab="Map">
      <p class="buttons">
        <LinkButton href="/map" icon="map">
          Map
        </LinkButton>
        <LinkButton href={hunts[0] ? huntPath(hunts[0].target) : "/hunt"} icon="hunt">
          Hunt
        </LinkButton>
        <LinkButton href="/history.kml?search=current" icon="download">
          KML
        </LinkButton>
        <LinkButton href="/bearings.csv" icon="download">
          CSV
        </LinkButton>
      </p>
      <form class="stack" method="post" action="/bearings/strike" data-in-place>
        {/* The first button is the one that Enter presses, and that must not strike anything out. */}
        <button type="submit" disabled hidden />
        <PinField frame={frame} />
        <Said />
        <Refreshing id="hunts" path="/bearings">
          {hunts.length === 0 && <p class="panel">No bearing has been taken in this search. Take one with Hunt.</p>}
          {hunts.map((hunt) => (
            <Panel title={huntTitle(hunt)}>
              <EstimateFacts status={status} hunt={hunt} />
              <BearingTable status={status} hunt={hunt} strikes />
            </Panel>
          ))}
        </Refreshing>
      </form>
    </Page>
  );
}
