import { version } from "../../package.json";
import type { Code } from "../common/coded.ts";
import { decimalDegrees } from "../common/format-position.ts";
import { bandTitle } from "../signals/signal.ts";
import type { Status } from "../station/status.ts";
import { decimal, megabytes, megahertz, stopwatch, strength } from "../words/format.ts";
import { sourceWords } from "../words/place.ts";
import { language, say } from "../words/say.ts";
import { timeWords } from "./clock.tsx";
import { faultsOf } from "./frame/faults.ts";
import { Page, useFrame } from "./frame/page.tsx";
import { Hearing, type HearingProps } from "./hearing/panel.tsx";
import { watchMeaning } from "./hearing/words.ts";
import { Release } from "./hunt/hold.tsx";
import { type FactList, Facts, Folded, Lines, Notice, Panel, Table } from "./parts.tsx";
import { agoOrWhen } from "./words.ts";

function Radios({ status: { radios, bands, receiver } }: { status: Status }) {
  const radioRows = radios.map(({ name, state, detail, droppedSamples, retuneMs }) => [
    <b class="breaks">{name}</b>,
    say(`health.radio.${state}`),
    <span class="breaks">{say(detail)}</span>,
    droppedSamples.toLocaleString(language().tag),
    retuneMs === null ? null : `${retuneMs.toFixed(0)} ms`,
  ]);
  const bandRows = bands.map((band) => [
    <b>{bandTitle(band)}</b>,
    `${decimal(band.lowHz / 1e6, 3)}–${megahertz(band.highHz)}`,
    band.listening ? watchMeaning(band, radios) : <b>{watchMeaning(band, radios)}</b>,
    band.gainDb === null ? null : `${decimal(band.gainDb, 1)} dB`,
    typeof band.noiseRiseDb === "number" && say("hearing.noiseNow", { db: Math.round(band.noiseRiseDb) }),
  ]);
  return (
    <Panel title={say("health.radios")}>
      {radios.length === 0 && <p>{say("health.noRadio", { receiver })}</p>}
      {radios.length > 0 && (
        <Table
          head={["health.radio", "health.state", "health.detail", "health.samplesLost", "health.retune"]}
          rows={radioRows}
        />
      )}
      {bands.length > 0 && (
        <Table
          head={["health.band", "health.range", "hearing.watch", "health.gain", "hearing.noise"]}
          rows={bandRows}
        />
      )}
    </Panel>
  );
}

function Case({
  status: { station, clock, storage, position, firstDetectionS, relay, callSigns },
}: {
  status: Status;
}) {
  const given = Object.entries(callSigns ?? {}).map(([sign, id]) => `KEY-${sign}: ${id}`);
  const facts: FactList = {
    "page.name": station,
    "health.time": timeWords(clock),
    "health.switchedOnFor": stopwatch(clock.uptimeS),
    "page.firstDetection":
      firstDetectionS === null
        ? say("page.noneYet")
        : say("page.afterStart", { elapsed: `${decimal(firstDetectionS, 1)} s` }),
    "page.position": position
      ? say("health.place", { place: decimalDegrees(position), source: sourceWords(position) })
      : say("health.notKnown"),
    "health.log": storage.warning ? say(storage.warning) : say("health.allSaved"),
    "health.notYetSaved": storage.heldEvents > 0 && say("page.eventCount", { count: storage.heldEvents }),
    "health.freeSpace": storage.freeBytes !== null && megabytes(storage.freeBytes),
    "health.broker": relay
      ? say(relay.connected ? "health.connected" : "health.notConnected", { detail: relay.detail })
      : say("health.notSetUp"),
    "health.waitingForIt": relay && say("page.eventCount", { count: relay.waiting }),
    "health.callSigns": callSigns && (given.join(", ") || say("health.noCallSigns")),
    "health.version": say("health.product", { version }),
  };
  return (
    <Panel title={say("page.thisCase")}>
      <Facts facts={facts} />
    </Panel>
  );
}

function OtherStations({ status }: { status: Status }) {
  const rows = status.signals.stations.map(({ name, position, lastHeard, homer }) => [
    <b>{name}</b>,
    position && decimalDegrees(position),
    agoOrWhen(lastHeard),
    homer &&
      (homer.state === "on"
        ? say("health.homerOn", { level: strength(homer.cn0DbHz) ?? say("health.levelUnknown") })
        : say("health.stopped")),
  ]);
  return (
    <Panel title={say("page.otherStations")}>
      <Table head={["health.station", "page.position", "health.lastEvent", "page.homer"]} rows={rows} />
    </Panel>
  );
}

/** The key is a signal's name and a reason's. A reason with no phrase, such as the name of a check, goes as it is. */
function rejectionWords(key: string): string {
  const [signal, reason] = key.split(": ");
  const code = [`rejected.${reason}`, `unreadable.${reason}`].find((each) => each in language().phrases);
  return code ? `${signal}: ${say({ coded: code as Code })}` : key;
}

export function Health({ status, diary }: HearingProps) {
  return (
    <div id="health-report" class="stack">
      {faultsOf(status).map((line) => (
        <Notice>{line}</Notice>
      ))}
      <Release status={status} />
      {!status.drill && <Hearing status={status} diary={diary} />}
      <Radios status={status} />
      <Case status={status} />
      {status.signals.stations.length > 0 && <OtherStations status={status} />}
      {Object.keys(status.rejections).length > 0 && (
        <Folded title={say("health.rejections")}>
          <Lines lines={Object.entries(status.rejections).map(([key, count]) => [rejectionWords(key), count])} />
        </Folded>
      )}
    </div>
  );
}

export function HealthPage({ diary }: { diary: HearingProps["diary"] }) {
  return (
    <Page title={say("page.health")} live={{ view: "health" }} styles={["beacon.css"]}>
      <Health status={useFrame().status} diary={diary} />
    </Page>
  );
}
