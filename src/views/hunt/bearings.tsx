import type { Child } from "hono/jsx";
import type { Status } from "../../station/status.ts";
import { bearingPlaceOf, frequencyTarget } from "../../tracking/hunt/events.ts";
import { estimateOf } from "../../tracking/hunt/hunt-picture.ts";
import type { BearingEvent, Hunt } from "../../tracking/hunt/hunts.ts";
import { MAIN_HOMER_HZ, targetsOf } from "../../tracking/hunt/targets.ts";
import { disagreeing } from "../../tracking/locate/disagreement.ts";
import { bearingWords, methodWords, targetsWords } from "../../words/events/hunt.ts";
import { area, joined, roughDistance, withOrigin } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { EventTime } from "../event-table.tsx";
import { Said } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Button, Caution, Download, Facts, LinkButton, Panel, Refreshing, Table } from "../parts.tsx";
import { placeAndSource } from "../place.tsx";
import { PREVIEW_ASSETS } from "../position-preview.tsx";
import { RadioedForm } from "./radioed-form.tsx";
import { huntPath, nearWords } from "./words.ts";

// A direction finder's may be thousands. The downloads hold them all.
const LISTED_AUTOMATIC = 50;
// It takes several estimates, and a hunt is the same object until its bearings change.
const disagreements = new WeakMap<Hunt, Map<BearingEvent, number>>();

export const huntTitle = ({ origin, targets }: Pick<Hunt, "origin" | "targets">): string =>
  withOrigin(origin, say("huntPage.huntFor", { target: targetsWords(targets) }));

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
  const missesDeg = disagreements.getOrInsertComputed(hunt, () => disagreeing(hunt.counted, hunt.located));
  const standing = (bearing: BearingEvent): Child => {
    const isStruck = hunt.struck.has(bearing.uid);
    if (isStruck && !strikes) return say("huntPage.struckOut");
    if (!strikes) return hunt.counted.includes(bearing) ? say("huntPage.counts") : say("huntPage.superseded");
    const label = isStruck ? "undo.bringBack" : "huntPage.strikeOut";
    const path = `/bearings/${isStruck ? "reinstate" : "strike"}?turns=${hunt.turns.get(bearing.uid) ?? 0}`;
    return (
      <>
        {isStruck && `${say("huntPage.struckOut")} `}
        <Button class="plain" name="uid" value={bearing.uid} formaction={path} label={label} />
      </>
    );
  };
  const disagreement = (missDeg?: number) =>
    missDeg === undefined ? null : say("huntPage.disagrees", { degrees: missDeg });
  const rows = hunt.bearings
    .filter((bearing) => !hidden.has(bearing))
    .reverse()
    .map((bearing) => [
      hunt.struck.has(bearing.uid) ? (
        <s>{bearingWords(bearing)}</s>
      ) : (
        <>
          <b>{bearingWords(bearing)}</b> <Caution words={disagreement(missesDeg.get(bearing))} />
        </>
      ),
      placeAndSource(status, bearingPlaceOf(bearing)),
      joined(
        methodWords(bearing.method),
        bearing.swept && say("sweep.kind", { sigma: bearing.sigmaDeg }),
        bearing.station && say("page.via", { station: bearing.station }),
      ),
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

export function BearingsPage({ hunts, own }: { hunts: Hunt[]; own?: string }) {
  const { status } = useFrame();
  const target = own ?? hunts[0]?.target ?? targetsOf(status.signals).at(0)?.id ?? frequencyTarget(MAIN_HOMER_HZ);
  return (
    <Page
      title={say("page.bearings")}
      tab="map"
      styles={PREVIEW_ASSETS.styles}
      scripts={[...PREVIEW_ASSETS.scripts, "radioed.js"]}
    >
      <p class="buttons">
        <LinkButton href="/map" icon="map" label="page.map" />
        <LinkButton href={hunts[0] && !own ? huntPath(hunts[0].target) : "/hunt"} icon="hunt" label="page.hunt" />
        <Download href="/history.kml?search=current" format="KML" />
        <Download href="/bearings.csv" format="CSV" />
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
      <RadioedForm status={status} target={target} />
    </Page>
  );
}
