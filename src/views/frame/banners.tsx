/** @jsxImportSource hono/jsx */

import { megahertz } from "../../common/text.ts";
import type { Status } from "../../station/status.ts";
import type { Alarm } from "../../tracking/alarms.ts";
import { Icon } from "../icon.tsx";
import { headlineOf, whose, withOrigin } from "../words.ts";
import { faultsOf } from "./faults.ts";

export const CAUSES: Record<Alarm["cause"], string> = {
  distress: "Distress beacon",
  cancellation: "Distress cancelled",
  test: "Test beacon",
  "self-test": "Beacon self-test",
  system: "System beacon",
  "homer on": "Homer started",
  "homer off": "Homer stopped",
};

function AlarmBanner({ status }: { status: Status }) {
  const { alarms, beacons } = status.signals;
  const [first, ...others] = alarms;
  const beacon = first.bySatellite ? undefined : beacons.find(({ id }) => id === first.beaconId);
  const subject = beacon ? `${whose(beacon.latest)} ${beacon.id}` : (first.beaconId ?? megahertz(first.channelHz));
  const headline = (first.cause === "distress" && beacon && headlineOf(beacon.latest)) || CAUSES[first.cause];
  const otherCauses = [...new Set(others.map(({ cause }) => CAUSES[cause].toLowerCase()))].join(", ");
  return (
    <form
      id="alarm"
      method="post"
      action="/acknowledge"
      hx-post="/acknowledge"
      hx-swap="none"
      data-level={first.level}
      data-cause={first.cause}
      data-unreal={first.origin !== "real" || undefined}
    >
      <input type="hidden" name="keys" value={alarms.map(({ key }) => key).join(" ")} />
      <Icon name="bell" />
      <p role="alert">
        <strong>{withOrigin(first.origin, headline)}</strong>{" "}
        <span>
          {first.bySatellite && "By satellite: "}
          {others.length > 0 ? `and ${others.length} more: ${otherCauses}` : subject}
        </span>
      </p>
      <button type="submit">Acknowledge</button>
    </form>
  );
}

function drillWords({ signals: { beacons, stations }, practice }: Status): string {
  const realToo = beacons.some(({ origin }) => origin === "real") || stations.some(({ homer }) => homer);
  if (realToo) return "Simulated signals, but those from other cases may be REAL.";
  if (practice?.found) return "You have found the simulated beacon.";
  return practice
    ? "Simulated. The dial aims, and a touch on the map walks."
    : "Simulated signals. Nothing here is real.";
}

/** The top of every page. It is redrawn each second, and so is also the page's heartbeat. */
export function Banners({ status, revision }: { status: Status; revision: string }) {
  const [fault, ...otherFaults] = faultsOf(status);
  return (
    <div
      id="banners"
      hx-swap-oob="morph"
      data-revision={revision}
      data-wants-time={status.clock.time === null || undefined}
    >
      {status.drill && (
        <p id="drill">
          <span>
            <strong>DRILL</strong> {drillWords(status)}
          </span>
        </p>
      )}
      {status.signals.alarms.length > 0 && <AlarmBanner status={status} />}
      {fault && (
        <a id="fault" href="/health">
          <Icon name="warning" /> <span>{fault}</span> {otherFaults.length > 0 && <b>+{otherFaults.length} more</b>}
        </a>
      )}
    </div>
  );
}
