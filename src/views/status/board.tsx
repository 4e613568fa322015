/** @jsxImportSource hono/jsx */

import type { Child } from "hono/jsx";
import type { Expected } from "../../signals/sarsat/check/expected.ts";
import type { Status } from "../../station/status.ts";
import { type Frame, Page } from "../frame/page.tsx";
import { Chart, MAP_STYLES, type MapDetail } from "../map.tsx";
import { LinkButton } from "../parts.tsx";
import { sightingEntries } from "../satellite/sighting-card.tsx";
import { BeaconCard, BeaconRow } from "./beacon-card.tsx";
import { GoBanner } from "./go-no-go.tsx";
import { HealthStrip } from "./health-strip.tsx";
import { HomerCard, HomerRow, homersInOrder } from "./homer-card.tsx";
import { BurstTile, HomerTile } from "./signal-tiles.tsx";

interface BoardProps {
  status: Status;
  /** For the kiosk of a case that has a hotspot. */
  joinCodes: Child;
}

function NoBeacon({ status, joinCodes }: BoardProps) {
  const deaf = status.signals.heardForS.beacon === null;
  return (
    <section class="card empty" id="no-beacon">
      <h2>No beacon in this search</h2>
      {joinCodes || (
        <>
          <p>
            {deaf ? "None can be heard until a radio is listening." : "A beacon sends a burst about every 50 seconds."}
          </p>
          <LinkButton href="/connect" icon="phone">
            Connect a phone
          </LinkButton>
        </>
      )}
    </section>
  );
}

/** Each beacon and homer as a card and as a row. A homer yields to any beacon but a self-test or a system beacon. */
export function entriesOf(status: Status): { card: Child; row: Child }[] {
  const beacons = status.signals.beacons.map((beacon) => ({
    rank: beacon.category === "distress" ? 0 : beacon.category === "self-test" || beacon.category === "system" ? 3 : 1,
    card: <BeaconCard beacon={beacon} status={status} />,
    row: <BeaconRow beacon={beacon} status={status} />,
  }));
  const homers = homersInOrder(status).map((homer) => ({
    rank: homer.ceased ? 4 : 2,
    card: <HomerCard homer={homer} status={status} />,
    row: <HomerRow homer={homer} status={status} />,
  }));
  return [...beacons, ...homers, ...sightingEntries(status)].sort((a, b) => a.rank - b.rank);
}

/** The answers, in the order of the questions: is the homer on, is 406 on, who, where, how long ago. */
export function Board({ status, joinCodes }: BoardProps) {
  const { homers, beaconCount, sightingCount } = status.signals;
  const [first, ...others] = entriesOf(status);
  return (
    <div id="board" hx-swap-oob="morph">
      <HomerTile status={status} />
      <BurstTile status={status} />
      {first ? first.card : <NoBeacon status={status} joinCodes={joinCodes} />}
      {others.length > 0 && (
        <div id="others">
          <div class="rows">{others.map(({ row }) => row)}</div>
          <LinkButton href="/beacons">
            All {beaconCount + sightingCount + homers.length} {homers.length > 0 ? "signals" : "beacons"}
          </LinkButton>
        </div>
      )}
      <HealthStrip status={status} />
    </div>
  );
}

interface StatusProps {
  frame: Frame;
  expected: Expected;
  detail: MapDetail;
  joinCodes: Child;
}

export function StatusPage({ frame, expected, detail, joinCodes }: StatusProps) {
  // However many pixels the case's own screen has, it is too small for both.
  const mapBeside = !frame.onCase;
  return (
    <Page
      frame={frame}
      title="Status"
      tab="Status"
      banner={<GoBanner status={frame.status} expected={expected} />}
      fills
      live={{ view: "board" }}
      styles={[...(mapBeside ? MAP_STYLES : ["beacon-card.css"]), "board.css", "kiosk.css"]}
      scripts={mapBeside ? ["side-map.js"] : []}
    >
      <Board status={frame.status} joinCodes={joinCodes} />
      {mapBeside && <Chart detail={detail} />}
    </Page>
  );
}
