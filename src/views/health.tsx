/** @jsxImportSource hono/jsx */

import { version } from "../../package.json";
import { decimalDegrees } from "../common/format-position.ts";
import { counted } from "../common/text.ts";
import { bandTitle } from "../signals/signal.ts";
import type { Status } from "../station/status.ts";
import { say } from "../words/say.ts";
import { faultsOf } from "./frame/faults.ts";
import { type Frame, Page } from "./frame/page.tsx";
import { Facts, Notice, Panel, Table } from "./parts.tsx";
import { ago, dateAndTime, megabytes, percent, stopwatch, strength, TIME_SOURCE_WORDS, when } from "./words.ts";

function Radios({ status: { radios, bands, receiver } }: { status: Status }) {
  const radioRows = radios.map(({ name, state, detail, droppedSamples, retuneMs }) => [
    <b class="breaks">{name}</b>,
    state,
    <span class="breaks">{say(detail)}</span>,
    droppedSamples.toLocaleString("en"),
    retuneMs === null ? null : `${retuneMs.toFixed(0)} ms`,
  ]);
  const bandRows = bands.map((band) => [
    <b>{bandTitle(band)}</b>,
    `${(band.lowHz / 1e6).toFixed(3)}–${(band.highHz / 1e6).toFixed(3)} MHz`,
    band.listening ? `${percent(band.heardShare)} of the time` : <b>not at all</b>,
    band.gainDb === null ? null : `${band.gainDb.toFixed(1)} dB`,
  ]);
  return (
    <Panel title="Radios">
      {radios.length === 0 && <p>{receiver === "running" ? "None is in use." : `The receiver is ${receiver}.`}</p>}
      {radios.length > 0 && <Table head={["Radio", "State", "Detail", "Samples lost", "Retune"]} rows={radioRows} />}
      {bands.length > 0 && <Table head={["Band", "Range", "Heard", "Gain"]} rows={bandRows} />}
    </Panel>
  );
}

function Case({ status: { station, clock, storage, position, firstDetectionS, relay } }: { status: Status }) {
  const time = clock.time && clock.source && `${dateAndTime(clock.time)}, from ${TIME_SOURCE_WORDS[clock.source]}`;
  const facts = {
    Name: station,
    Time: time ?? "time not set. Open this page on a phone to set it.",
    "Switched on for": stopwatch(clock.uptimeS),
    "First detection": firstDetectionS === null ? "none yet" : `${firstDetectionS.toFixed(1)} s after start`,
    Position: position
      ? `${decimalDegrees(position)} (${position.source === "gps" ? "GPS" : position.source})`
      : "not known",
    Log: storage.warning ? say(storage.warning) : "Every event is saved as it is heard.",
    "Not yet saved": storage.heldEvents > 0 && counted(storage.heldEvents, "event"),
    "Free space": storage.freeBytes !== null && megabytes(storage.freeBytes),
    Broker: relay ? `${relay.connected ? "Connected" : "Not connected"}. ${say(relay.detail)}` : "not set up",
    "Waiting for it": relay && counted(relay.waiting, "event"),
    Version: `SAFE-T ${version}. An aid, not type-approved equipment.`,
  };
  return (
    <Panel title="This case">
      <Facts facts={facts} />
    </Panel>
  );
}

function OtherStations({ status }: { status: Status }) {
  const rows = status.signals.stations.map(({ name, position, lastHeard, homer }) => [
    <b>{name}</b>,
    position && decimalDegrees(position),
    ago(lastHeard) ?? when(lastHeard),
    homer && (homer.state === "on" ? `on, ${strength(homer.cn0DbHz) ?? "level unknown"}` : "stopped"),
  ]);
  return (
    <Panel title="Other stations">
      <Table head={["Station", "Position", "Last event", "Homer"]} rows={rows} />
    </Panel>
  );
}

export function Health({ status }: { status: Status }) {
  return (
    <div id="health-report" class="stack" hx-swap-oob="morph">
      {faultsOf(status).map((line) => (
        <Notice>{line}</Notice>
      ))}
      <Radios status={status} />
      <Case status={status} />
      {status.signals.stations.length > 0 && <OtherStations status={status} />}
      {Object.keys(status.rejections).length > 0 && (
        <Panel title="Looked at and set aside">
          <Facts facts={status.rejections} />
        </Panel>
      )}
    </div>
  );
}

export function HealthPage({ frame }: { frame: Frame }) {
  return (
    <Page frame={frame} title="Health" live={{ view: "health" }}>
      <Health status={frame.status} />
    </Page>
  );
}
