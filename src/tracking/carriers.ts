import type { LiveCarrier } from "../decoder/carrier-watch.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Acknowledgements, Pending } from "./alarms.ts";
import { frequencyTarget } from "./hunt/events.ts";

export type CarrierPicture = LiveCarrier & { frequencyHz: number };

// A crystal moves a known carrier by this much as the case warms.
const SAME_CARRIER_HZ = 2500;
const DISMISSED = "carriers";

const isNear = (a: number, b: number): boolean => Math.abs(a - b) < SAME_CARRIER_HZ;

/** Those that are heard now. */
export function carriersOf(receiver: ReceiverStatus | null): CarrierPicture[] {
  const { carriers = [], bands = [] } = receiver ?? {};
  const isHeard = (hz: number): boolean =>
    bands.some((band) => band.listening && band.lowHz <= hz && hz <= band.highHz);
  return carriers.filter((each): each is CarrierPicture => each.frequencyHz !== null && isHeard(each.frequencyHz));
}

/** Acknowledging a notice dismisses its frequency for the rest of the search, however often the carrier returns. */
export function carrierNotices(receiver: ReceiverStatus | null, acknowledged: Acknowledgements): Pending[] {
  const dismissedHz = Object.entries(acknowledged).flatMap(([entry, marks]) =>
    entry.startsWith(DISMISSED) ? marks.map(([, hz]) => hz) : [],
  );
  const origin = receiver?.radios.every(({ kind }) => kind === "file") ? "replay" : "real";
  return carriersOf(receiver)
    .filter(({ frequencyHz }) => !dismissedHz.some((hz) => isNear(frequencyHz, hz)))
    .map(({ frequencyHz }) => {
      const target = frequencyTarget(frequencyHz);
      const channelHz = 1000 * Math.round(frequencyHz / 1000);
      return {
        alarm: { key: `carrier:${target}`, level: "notice", cause: "carrier", origin, beaconId: null, channelHz },
        silenced: { [`${DISMISSED} ${target}`]: [[target, frequencyHz]] },
      };
    });
}
