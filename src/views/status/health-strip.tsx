/** @jsxImportSource hono/jsx */

import { counted } from "../../common/text.ts";
import type { Status } from "../../station/status.ts";
import { Icon } from "../icon.tsx";
import { duration, megabytes, percent, stopwatch, TIME_SOURCE_WORDS, timeOfDay } from "../words.ts";

interface Indicator {
  name: string;
  detail: string;
  /** Null where it is neither good nor bad. */
  good: boolean | null;
}

function radioIndicator({ receiver, radios, bands, drill, signals }: Status): Indicator {
  if (receiver === "stalled") return { name: "Receiver stalled", detail: "nothing is heard", good: false };
  const detail = bands
    .filter(({ kind }) => kind in signals.heardForS)
    .map(({ name, listening, heardShare }) => `${name}: ${listening ? percent(heardShare).replace(" ", "") : "deaf"}`)
    .join(" · ");
  const has = (state: string): boolean => radios.some((radio) => radio.state === state);
  const dropped = radios.reduce((sum, { droppedSamples }) => sum + droppedSamples, 0);
  if (has("lost")) return { name: "Radio lost", detail, good: false };
  if (receiver === "starting" || has("starting")) return { name: "Radio starting", detail, good: null };
  if (radios.length === 0) return { name: "No radio", detail: "log only", good: false };
  if (drill) return { name: "Simulated signal", detail: "not from a radio", good: null };
  const recordings = radios.filter(({ kind }) => kind === "file").length;
  if (recordings === radios.length) return { name: "Recording", detail: "not from a radio", good: null };
  if (has("overloaded")) return { name: "Radio overloaded", detail, good: false };
  return {
    name: recordings > 0 ? "Radio and recording" : "Radio OK",
    detail: dropped > 0 ? `${counted(dropped, "sample")} lost` : detail,
    good: true,
  };
}

function clockIndicator({ clock }: Status): Indicator {
  if (clock.time === null || clock.source === null) {
    return { name: "time not set", detail: `on for ${stopwatch(clock.uptimeS)}`, good: false };
  }
  return { name: timeOfDay(clock.time), detail: `from ${TIME_SOURCE_WORDS[clock.source]}`, good: true };
}

function storageIndicator({ storage: { warning, heldEvents, freeBytes } }: Status): Indicator {
  const free = freeBytes === null ? "" : `${megabytes(freeBytes)} free`;
  return {
    name: warning ? "Log fault" : "Log OK",
    detail: heldEvents > 0 ? `${heldEvents} unsaved` : free,
    good: !warning,
  };
}

function relayIndicators({ relay }: Status): Indicator[] {
  if (!relay) return [];
  return [
    { name: relay.connected ? "Link up" : "Link down", detail: `${relay.waiting} waiting`, good: relay.connected },
  ];
}

function firstDetectionIndicator({ firstDetectionS: seconds }: Status): Indicator {
  const elapsed = seconds !== null && (seconds < 100 ? `${seconds.toFixed(1)} s` : duration(seconds));
  return { name: "First detection", detail: elapsed ? `${elapsed} after start` : "none yet", good: null };
}

export function HealthStrip({ status }: { status: Status }) {
  const gauges = [
    radioIndicator(status),
    clockIndicator(status),
    storageIndicator(status),
    ...relayIndicators(status),
    firstDetectionIndicator(status),
  ];
  return (
    <a id="health" href="/health">
      {gauges.map(({ name, detail, good }) => (
        <span class={good === false ? "gauge bad" : "gauge"}>
          <b>
            {good !== null && <Icon name={good ? "good" : "warning"} />} {name}
          </b>{" "}
          <span>{detail}</span>{" "}
        </span>
      ))}
    </a>
  );
}
