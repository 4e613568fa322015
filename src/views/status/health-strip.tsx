import type { Status } from "../../station/status.ts";
import { decimal, duration, megabytes, stopwatch, timeOfDay } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { noisiest, watchWords } from "../hearing/words.ts";
import { Icon } from "../icon.tsx";

/** `good` is null where it is neither good nor bad. */
type Indicator = [name: string, detail: string, good: boolean | null];

function radioIndicator({ receiver, radios, bands, drill }: Status): Indicator {
  if (receiver === "stalled") return [say("strip.receiverStalled"), say("strip.nothingIsHeard"), false];
  const detail = watchWords(bands);
  const has = (state: string): boolean => radios.some((radio) => radio.state === state);
  if (has("lost")) return [say("strip.radioLost"), detail, false];
  if (receiver === "starting" || has("starting")) return [say("strip.radioStarting"), "", null];
  if (radios.length === 0) return [say("strip.noRadio"), say("strip.logOnly"), false];
  if (drill) return [say("strip.simulatedSignal"), say("strip.notRadio"), null];
  const recordings = radios.filter(({ kind }) => kind === "file").length;
  if (recordings === radios.length) return [say("strip.recording"), say("strip.notRadio"), null];
  if (has("deaf")) return [say("hearing.deaf"), detail, false];
  const noisy = noisiest(bands);
  if (noisy) return [say("hearing.noisyName"), say(noisy), false];
  if (has("degraded")) return [say("hearing.checkAntenna"), detail, false];
  if (has("overloaded")) return [say("strip.radioOverloaded"), detail, false];
  if (bands.some(({ watch }) => watch === "unknown")) return [say("hearing.tuningUnknown"), detail, false];
  if (bands.some(({ listening }) => !listening)) return [say("hearing.partlyDeaf"), detail, false];
  return [say(recordings > 0 ? "strip.radioAndRecording" : "strip.radioOk"), detail, true];
}

function clockIndicator({ clock: { time, source, uptimeS } }: Status): Indicator {
  return time === null || source === null
    ? [say("format.noTime"), say("strip.onFor", { time: stopwatch(uptimeS) }), false]
    : [timeOfDay(time), say("strip.timeFrom", { source: say(`timeSource.${source}`) }), true];
}

function storageIndicator({ storage: { warning, heldEvents, freeBytes } }: Status): Indicator {
  const free = freeBytes === null ? "" : say("strip.free", { size: megabytes(freeBytes) });
  const detail = heldEvents > 0 ? say("strip.unsaved", { heldEvents }) : free;
  return [say(warning ? "strip.logFault" : "strip.logOk"), detail, !warning];
}

function relayIndicator({ connected, waiting }: NonNullable<Status["relay"]>): Indicator {
  return [say(connected ? "strip.linkUp" : "strip.linkDown"), say("strip.waiting", { count: waiting }), connected];
}

function firstDetectionIndicator({ firstDetectionS: seconds }: Status): Indicator {
  const elapsed = seconds !== null && (seconds < 100 ? `${decimal(seconds, 1)} s` : duration(seconds));
  return [say("page.firstDetection"), elapsed ? say("page.afterStart", { elapsed }) : say("page.noneYet"), null];
}

export function HealthStrip({ status }: { status: Status }) {
  const gauges = [
    radioIndicator(status),
    clockIndicator(status),
    storageIndicator(status),
    ...(status.relay ? [relayIndicator(status.relay)] : []),
    firstDetectionIndicator(status),
  ];
  return (
    <a id="health" href="/health">
      {gauges.map(([name, detail, good]) => (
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
