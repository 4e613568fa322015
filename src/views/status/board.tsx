/** @jsxImportSource hono/jsx */
import type { Child } from "hono/jsx";
import type { Expected } from "../../signals/sarsat/check/expected.ts";
import type { Status } from "../../station/status.ts";
import { type Frame, Page } from "../frame/page.tsx";
import { LinkButton } from "../parts.tsx";
import { BeaconCard, BeaconRow } from "./beacon-card.tsx";
import { GoBanner } from "./go-no-go.tsx";
import { HealthStrip } from "./health-strip.tsx";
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

/** The answers, in the order of the questions: is the homer on, is 406 on, who, where, how long ago. */
export function Board({ status, joinCodes }: BoardProps) {
  const { beacons, beaconCount } = status.signals;
  const [first, ...others] = beacons;
  return (
    <div id="board" hx-swap-oob="morph">
      <HomerTile status={status} />
      <BurstTile status={status} />
      {first ? <BeaconCard beacon={first} status={status} /> : <NoBeacon status={status} joinCodes={joinCodes} />}
      {others.length > 0 && (
        <div id="others">
          <div class="rows">
            {others.map((beacon) => (
              <BeaconRow beacon={beacon} />
            ))}
          </div>
          <LinkButton href="/beacons">All {beaconCount} beacons</LinkButton>
        </div>
      )}
      <HealthStrip status={status} />
    </div>
  );
}

export function StatusPage({ frame, expected, joinCodes }: { frame: Frame; expected: Expected; joinCodes: Child }) {
  return (
    <Page
      frame={frame}
      title="Status"
      tab="Status"
      banner={<GoBanner status={frame.status} expected={expected} />}
      fills
      live={{ view: "board" }}
      styles={["beacon-card.css", "board.css", "kiosk.css"]}
    >
      <Board status={frame.status} joinCodes={joinCodes} />
    </Page>
  );
}
