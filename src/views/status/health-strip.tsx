/** @jsxImportSource hono/jsx */

import type { Status } from "../../station/status.ts";
import { decimal, duration, megabytes, stopwatch, timeOfDay } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { Icon } from "../icon.tsx";

/** `good` is null where it is neither good nor bad. */
type Indicator = { name: string; detail: string; good: boolean | null };

function radioIndicator({ receiver, radios, bands, drill, signals }: Status): Indicator {
  if (receiver === "stalled")
    return { name: say("strip.receiverStalled"), detail: say("strip.nothingIsHeard"), good: false };
  const detail = bands
    .filter(({ kind }) => kind in signals.heardForS)
    .map(
      ({ name, listening, heardShare }) =>
        `${name}: ${listening ? `${Math.round(100 * heardShare)}%` : say("strip.deaf")}`,
    )
    .join(" · ");
  const has = (state: string): boolean => radios.some((radio) => radio.state === state);
  const dropped = radios.reduce((sum, { droppedSamples }) => sum + droppedSamples, 0);
  if (has("lost")) return { name: say("strip.radioLost"), detail, good: false };
  if (receiver === "starting" || has("starting")) return { name: say("strip.radioStarting"), detail, good: null };
  if (radios.length === 0) return { name: say("strip.noRadio"), detail: say("strip.logOnly"), good: false };
  if (drill) return { name: say("strip.simulatedSignal"), detail: say("strip.notRadio"), good: null };
  const recordings = radios.filter(({ kind }) => kind === "file").length;
  if (recordings === radios.length) return { name: say("strip.recording"), detail: say("strip.notRadio"), good: null };
  if (has("overloaded")) return { name: say("strip.radioOverloaded"), detail, good: false };
  return {
    name: recordings > 0 ? say("strip.radioAndRecording") : say("strip.radioOk"),
    detail: dropped > 0 ? say("strip.samplesLost", { dropped }) : detail,
    good: true,
  };
}

function clockIndicator({ clock }: Status): Indicator {
  if (clock.time === null || clock.source === null) {
    return { name: say("format.noTime"), detail: say("strip.onFor", { time: stopwatch(clock.uptimeS) }), good: false };
  }
  return {
    name: timeOfDay(clock.time),
    detail: say("strip.timeFrom", { source: say(`timeSource.${clock.source}`) }),
    good: true,
  };
}

function storageIndicator({ storage: { warning, heldEvents, freeBytes } }: Status): Indicator {
  const free = freeBytes === null ? "" : say("strip.free", { size: megabytes(freeBytes) });
  return {
    name: warning ? say("strip.logFault") : say("strip.logOk"),
    detail: heldEvents > 0 ? say("strip.unsaved", { heldEvents }) : free,
    good: !warning,
  };
}

function relayIndicators({ relay }: Status): Indicator[] {
  if (!relay) return [];
  return [
    {
      name: relay.connected ? say("strip.linkUp") : say("strip.linkDown"),
      detail: say("strip.waiting", { count: relay.waiting }),
      good: relay.connected,
    },
  ];
}

function firstDetectionIndicator({ firstDetectionS: seconds }: Status): Indicator {
  const elapsed = seconds !== null && (seconds < 100 ? `${decimal(seconds, 1)} s` : duration(seconds));
  return {
    name: say("page.firstDetection"),
    detail: elapsed ? say("page.afterStart", { elapsed }) : say("page.noneYet"),
    good: null,
  };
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
