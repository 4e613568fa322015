import type { Acknowledgements, Alarm, Pending } from "../alarms.ts";
import type { LoggedEvent } from "../events.ts";
import { originOf } from "../observation.ts";
import type { Tracker } from "../tracker.ts";
import type { Call } from "./call.ts";

/** Its last word, unless that was a self-test, a cancellation or a homer's end, which say themselves that it is over. */
function lastWordOf({ beacon, homer }: Call, tracker: Tracker): LoggedEvent | null {
  if (homer) return homer.ceased ? null : (tracker.homers.get(homer.channelHz)?.event ?? null);
  return beacon?.category === "self-test" || beacon?.category === "cancellation" ? null : (beacon?.latestOwn ?? null);
}

/** The alarm that each of these raises by being silent, unless that silence has been acknowledged. */
export function silenceAlarms(calls: readonly Call[], tracker: Tracker, acknowledged: Acknowledgements): Pending[] {
  return calls.flatMap((call) => {
    const [event, entry] = [lastWordOf(call, tracker), `${call.id} silent`];
    if (!event || acknowledged[entry]?.some(([uid]) => uid === event.uid)) return [];
    const about = {
      origin: originOf(event),
      beaconId: call.beacon?.id ?? null,
      channelHz: call.homer?.channelHz ?? null,
    };
    const alarm: Alarm = { key: `silent:${event.uid}`, level: "alarm", cause: "silent", ...about };
    return { alarm, silenced: { [entry]: [[event.uid, 0]] } };
  });
}
