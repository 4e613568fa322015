import * as v from "valibot";
import { coded } from "../../common/coded.ts";
import { encodedFix } from "../../common/position.ts";
import type { Claim, EventType, Heard } from "../event-type.ts";
import { HEARD_KEYS, isSamePlace, lenient, PLACE_KEYS } from "../relayed.ts";
import { readSentences } from "./message/nmea.ts";
import { type AisMessage, STEPS_PER_DEG } from "./message/report.ts";

export interface AisDetection extends Heard, AisMessage {
  type: "ais";
}

// A device's test is one group of eight messages, 2 s apart.
const GROUP_S = 20;
// A distress device sends one group of messages a minute.
const PERIOD_S = 60;
/** In this much listening, however it is spread, seven of those messages are due. All are missed once in 1,000. */
export const LEAST_AIS_LISTEN_S = 52;

function claim({ mmsi, category, lat, lon, fixLost, hexId, frequencyHz }: AisDetection): Claim {
  const staleness = fixLost ? coded("staleness.fixLost") : null;
  return {
    identity: mmsi,
    identityKey: "mmsi",
    category,
    fix:
      lat === null || lon === null ? null : encodedFix({ lat, lon }, 1 / STEPS_PER_DEG, 0.5 / STEPS_PER_DEG, staleness),
    channel: { signal: "ais", kind: "ais", frequencyHz },
    periodS: PERIOD_S,
    leastListenS: LEAST_AIS_LISTEN_S,
    partner: hexId,
    likelyPartner: mmsi.startsWith("974") ? `974 ${Number(mmsi.slice(-4))}` : null,
  };
}

export const AIS: EventType<AisDetection> = {
  type: "ais",
  read(found, recentOf) {
    // A text that is only an ID does not say whether it is a test. The rest of its group does.
    const before = found.hexId === null ? undefined : (recentOf(found.mmsi).at(-1) as AisDetection | undefined);
    const isTest = before?.category === "test" && Math.abs(found.t - before.t) < GROUP_S;
    return isTest ? { ...found, category: "test" } : found;
  },
  contentOf: ({ mmsi, messageType }) => `${mmsi} ${messageType}`,
  isOrdinary: ({ device }) => device === null,
  cue: ({ device }) => device && { wakes: "AIS" },
  relayedKeys: {
    ...HEARD_KEYS,
    ...PLACE_KEYS,
    mmsi: v.string(),
    nmea: v.pipe(v.string(), v.maxLength(600)),
    category: lenient(v.literal("test")),
  },
  reread(claimed) {
    const message = readSentences(claimed.nmea);
    if (message?.mmsi !== claimed.mmsi || !isSamePlace(message, claimed)) return null;
    // Its hearer knew from the rest of its group whether a bare ID was a test.
    return { ...claimed, ...message, category: (message.hexId && claimed.category) || message.category };
  },
  claim,
};
