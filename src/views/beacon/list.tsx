import type { Status } from "../../station/status.ts";
import { say } from "../../words/say.ts";
import { Page, useFrame } from "../frame/page.tsx";
import { LinkButton } from "../parts.tsx";
import { entriesOf } from "../status/entries.tsx";

export function BeaconList({ status }: { status: Status }) {
  const { beacons, beaconCount } = status.signals;
  const entries = entriesOf(status);
  return (
    <div id="beacon-list" class="rows">
      {beaconCount === 0 && !entries.some(({ count }) => count) && <p class="panel">{say("beacon.noBeaconHeard")}</p>}
      {entries.map(({ row }) => row)}
      {beaconCount > beacons.length && (
        <LinkButton href={`/history?search=${status.search}`}>
          {say("beacon.moreInHistory", { count: beaconCount - beacons.length })}
        </LinkButton>
      )}
    </div>
  );
}

export function BeaconListPage() {
  return (
    <Page
      title={say("beacon.beaconsSearch")}
      tab="status"
      live={{ view: "beacons" }}
      styles={["beacon-card.css", "rows.css"]}
    >
      <BeaconList status={useFrame().status} />
    </Page>
  );
}
