/** @jsxImportSource hono/jsx */
import type { Status } from "../../station/status.ts";
import { type Frame, Page } from "../frame/page.tsx";
import { LinkButton } from "../parts.tsx";
import { entriesOf } from "../status/entries.tsx";

export function BeaconList({ status }: { status: Status }) {
  const { beacons, beaconCount } = status.signals;
  return (
    <div id="beacon-list" class="rows" hx-swap-oob="morph">
      {beaconCount + status.signals.sightingCount === 0 && (
        <p class="panel">No beacon has been heard in this search.</p>
      )}
      {entriesOf(status).map(({ row }) => row)}
      {beaconCount > beacons.length && (
        <LinkButton href={`/history?search=${status.search}`}>
          {beaconCount - beacons.length} more are in the history
        </LinkButton>
      )}
    </div>
  );
}

export function BeaconListPage({ frame }: { frame: Frame }) {
  return (
    <Page
      frame={frame}
      title="Beacons in this search"
      tab="Status"
      live={{ view: "beacons" }}
      styles={["beacon-card.css", "rows.css"]}
    >
      <BeaconList status={frame.status} />
    </Page>
  );
}
