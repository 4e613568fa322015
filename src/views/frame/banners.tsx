import { isCorrectable } from "../../station/clock/clock.ts";
import type { Status } from "../../station/status.ts";
import { targetAt } from "../../tracking/hunt/targets.ts";
import { joined, megahertz, withOrigin } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { Hidden } from "../forms.tsx";
import { huntPath } from "../hunt/words.ts";
import { Icon } from "../icon.tsx";
import { LinkButton } from "../parts.tsx";
import { headlineOf, whose } from "../words.ts";
import { faultsOf } from "./faults.ts";

function AlarmBanner({ status }: { status: Status }) {
  const { alarms, beacons } = status.signals;
  const [first, ...others] = alarms;
  const beacon = first.bySatellite ? undefined : beacons.find(({ id }) => id === first.beaconId);
  const identity = beacon ? `${whose(beacon.latest)} ${beacon.id}` : (first.beaconId ?? megahertz(first.channelHz));
  const subject = joined(
    first.name,
    beacon?.sentFor && say("page.sentFor"),
    identity,
    first.cause === "deaf" && say("deaf.meaning"),
  );
  const headline = (first.cause === "distress" && beacon && headlineOf(beacon.latest)) || say(`alarm.${first.cause}`);
  const carrierHz = first.cause === "carrier" && first.channelHz;
  const causes = [...new Set(others.map(({ cause }) => cause))].map((cause) => say(`alarm.also.${cause}`));
  const said =
    others.length > 0
      ? (first.name ? `${first.name}, ` : "") + say("banner.andMore", { count: others.length, causes })
      : subject;
  return (
    <form
      id="alarm"
      method="post"
      action="/acknowledge"
      data-in-place
      data-level={first.level}
      data-cause={first.cause}
      data-unreal={first.origin !== "real" || undefined}
    >
      <Hidden keys={alarms.map(({ key }) => key).join(" ")} drill={status.drill} />
      <Icon name="bell" />
      <p role="alert">
        <strong>{withOrigin(first.origin, headline)}</strong>{" "}
        <span>{first.bySatellite ? say("banner.bySatellite", { said }) : said}</span>
      </p>
      {carrierHz && <LinkButton href={huntPath(targetAt(status.signals, carrierHz))} label="page.hunt" />}
      <button type="submit">{carrierHz ? say("carrier.dismiss") : say("banner.acknowledge")}</button>
    </form>
  );
}

function drillWords({ signals: { beacons, stations }, practice }: Status): string {
  const realToo = beacons.some(({ origin }) => origin === "real") || stations.some(({ homer }) => homer);
  if (realToo) return say("banner.realToo");
  if (!practice) return say("banner.simulated");
  if (practice.isOver) return say("class.over");
  const { found, hunter: number } = practice;
  if (number === null) return say("banner.practice");
  return found ? `${say("class.hunter", { number })}. ${say("banner.found")}` : say("class.hunting", { number });
}

/** The top of every page. It is redrawn each second, and so is also the page's heartbeat. */
export function Banners({ status, revision }: { status: Status; revision: string }) {
  const [fault, ...otherFaults] = faultsOf(status);
  const { time, source } = status.clock;
  return (
    <div
      id="banners"
      data-revision={revision}
      data-wants-time={time === null || undefined}
      data-doubtful-time={source && isCorrectable(source) ? time : undefined}
    >
      {status.drill && (
        <p id="drill" data-search={status.search}>
          <span>
            <strong>{say("banner.drill")}</strong> {drillWords(status)}
          </span>
        </p>
      )}
      {status.signals.alarms.length > 0 && <AlarmBanner status={status} />}
      {fault && (
        <a id="fault" href="/health">
          <Icon name="warning" /> <span>{fault}</span>{" "}
          {otherFaults.length > 0 && <b>{say("banner.moreFaults", { count: otherFaults.length })}</b>}
        </a>
      )}
    </div>
  );
}
