import type { Child } from "hono/jsx";
import { positionWords } from "../../common/format-position.ts";
import { METRES_PER_DEGREE } from "../../common/position.ts";
import type { Status } from "../../station/status.ts";
import { estimateOf } from "../../tracking/hunt/hunt-picture.ts";
import type { BearingEvent, Hunt } from "../../tracking/hunt/hunts.ts";
import { bearingWords, methodWords, targetWords } from "../../words/events/hunt.ts";
import { area, joined, roughDistance, withOrigin } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { EventTime } from "../event-table.tsx";
import { Said } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Facts, LinkButton, Panel, Refreshing, Table } from "../parts.tsx";
import { huntPath, nearWords } from "./words.ts";

// A direction finder's may be thousands. The downloads hold them all.
const LISTED_AUTOMATIC = 50;
// About what a GPS is good to.
const PLACE_STEP_DEG = 10 / METRES_PER_DEGREE;

export const huntTitle = ({ origin, target }: Pick<Hunt, "origin" | "target">): string =>
  withOrigin(origin, say("huntPage.huntFor", { target: targetWords(target) }));

export function EstimateFacts({ status, hunt }: { status: Status; hunt: Hunt }) {
  const [{ located }, estimate] = [hunt, estimateOf(hunt)];
  if ("reason" in located || !estimate)
    return (
      <p>
        {say("huntPage.noEstimate")} {"reason" in located && say(located.reason)}
      </p>
    );
  const facts = {
    "huntPage.estimate": <span class="estimate">{nearWords(status, estimate)}</span>,
    "huntPage.lessLikely": located.candidates
      .slice(1)
      .map((other) => nearWords(status, { ...estimate, ...other }))
      .join(say("huntPage.or")),
    "huntPage.evenOdds": say("huntPage.within", { distance: roughDistance(estimate.evenOddsM) }),
    "huntPage.region": say("huntPage.reach", { area: area(estimate.areaM2), distance: roughDistance(estimate.reachM) }),
    "huntPage.restsOn": say("huntPage.notSent", { count: hunt.counted.length }),
  };
  return <Facts facts={facts} />;
}

export function BearingTable({ status, hunt, strikes }: { status: Status; hunt: Hunt; strikes?: boolean }) {
  const hidden = new Set(hunt.bearings.filter(({ automatic }) => automatic).slice(0, -LISTED_AUTOMATIC));
  const standing = (bearing: BearingEvent): Child => {
    const isStruck = hunt.struck.has(bearing.uid);
    if (isStruck && !strikes) return say("huntPage.struckOut");
    if (!strikes) return hunt.counted.includes(bearing) ? say("huntPage.counts") : say("huntPage.superseded");
    const path = `/bearings/${isStruck ? "reinstate" : "strike"}?turns=${hunt.turns.get(bearing.uid) ?? 0}`;
    return (
      <>
        {isStruck && `${say("huntPage.struckOut")} `}
        <button type="submit" class="plain" name="uid" value={bearing.uid} formaction={path}>
          {isStruck ? say("undo.bringBack") : say("huntPage.strikeOut")}
        </button>
      </>
    );
  };
  const rows = hunt.bearings
    .filter((bearing) => !hidden.has(bearing))
    .reverse()
    .map((bearing) => [
      hunt.struck.has(bearing.uid) ? <s>{bearingWords(bearing)}</s> : <b>{bearingWords(bearing)}</b>,
      positionWords(bearing.from, status.positionFormat, PLACE_STEP_DEG),
      joined(methodWords(bearing.method), bearing.station && say("page.via", { station: bearing.station })),
      <EventTime event={bearing} />,
      standing(bearing),
    ]);
  return (
    <div class="bearing-table">
      <Table
        head={["huntPage.bearing", "huntPage.restsOn", "page.kind", "huntPage.taken", "huntPage.use"]}
        rows={rows}
      />
    </div>
  );
}

export function BearingsPage({ hunts }: { hunts: Hunt[] }) {
  const { status } = useFrame();
  return (
    <Page title={say("page.bearings")} tab="map">
      <p class="buttons">
        <LinkButton href="/map" icon="map" label="page.map" />
        <LinkButton href={hunts[0] ? huntPath(hunts[0].target) : "/hunt"} icon="hunt" label="page.hunt" />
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
        <Said />
        <Refreshing id="hunts" path="/bearings">
          {hunts.length === 0 && <p class="panel">{say("huntPage.noBearingTaken")}</p>}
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
