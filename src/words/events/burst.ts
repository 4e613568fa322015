import { coded } from "../../common/coded.ts";
import type { Burst } from "../../signals/sarsat/burst.ts";
import type { BeaconMessage } from "../../signals/sarsat/coding/message.ts";
import type { UnreadableDetection } from "../../signals/sarsat/facts.ts";
import { explain, fieldRows, SHIP_SECURITY, summarize } from "../../signals/sarsat/summary.ts";
import { say } from "../say.ts";
import type { Describer, Description, Facts } from "./description.ts";

// What a rescue centre's own alert (SIT 185) gives of a message, besides identity and position.
const REPORTED_FIELDS = [
  "Beacon number",
  "ELT number",
  "AIS identity",
  "Activated",
  "Can be activated",
  "Triggered by",
  "Switched off",
  "Time since activation",
  "Altitude",
  "Time of the position",
  "GNSS status",
  "Battery",
  "Return link",
  "Return link provider",
  "Acknowledgement received",
];

function reportedFields(burst: Burst, recent: readonly Burst[]): Record<string, string> {
  // A second-generation beacon's fields take turns.
  const hasAltitude = ({ fields }: Burst): boolean => "altitude" in fields;
  const earlier = burst.generation === 2 && !hasAltitude(burst) && recent.findLast(hasAltitude);
  const rows = (earlier ? [earlier, burst] : [burst]).flatMap(fieldRows);
  return Object.fromEntries(
    rows.filter(({ name }) => REPORTED_FIELDS.includes(name)).map(({ name, meaning }) => [name, meaning]),
  );
}

/** What a message says of itself, whether it was heard or typed. */
export function messageFacts(message: BeaconMessage): Facts {
  const { hex, hexId, country, countryCode, protocol, generation } = message;
  const { beaconClass, identity, emergency, homing, positionSource } = summarize(message);
  return {
    hexId,
    country: `${country} (${countryCode})`,
    beacon: beaconClass,
    identity,
    emergency,
    homing,
    protocol,
    coding: say("burst.coding", { protocol, generation }),
    positionSource,
    hex,
  };
}

export function describeBurst(burst: Burst): Partial<Description> {
  const { hexId, category, grade, combined, generation, relayed, fields } = burst;
  const facts = messageFacts(burst);
  const isCovert = summarize(burst).beaconClass === SHIP_SECURITY;
  const corrected = (fields.correctedBits ?? []) as number[];
  return {
    tag: `406 ${say(`capitals.${category}`)} ${hexId}`,
    facts: {
      ...facts,
      grade: say("burst.grade", { grade }),
      gradeMeaning: say("burst.gradeMeaning", { grade, combined }),
      trust: say("burst.trust", { grade: coded("burst.grade", { grade }), combined }),
      route: relayed && say("burst.repeated"),
      remarks: isCovert ? say("burst.covert") : null,
    },
    notes: [corrected.length > 0 && say("burst.corrected", { count: corrected.length, bits: corrected })],
    counted: (count) => say("burst.counted", { count }),
    signal: coded("burst.signal"),
    subject: coded("burst.subject"),
    whose: burst.country,
    alertName: isCovert ? coded("burst.shipSecurity") : undefined,
    kind: [facts.beacon ?? facts.protocol, generation === 2 && say("burst.secondGeneration")],
    // "Valid", the lowest grade, would sound like the highest.
    quality: grade === "valid" ? say("burst.partlyRead") : say("burst.grade", { grade }),
    partial: grade === "valid",
    explain: () => explain(burst),
    reported: (recent: readonly Burst[]) => reportedFields(burst, recent),
  };
}

export const burst: Describer<Burst> = { plural: "burst.plural", describe: describeBurst };

export const unreadable: Describer<UnreadableDetection> = {
  plural: "unreadable.plural",
  describe: ({ reason }) => ({
    title: say("unreadable.title"),
    tag: "406 UNREADABLE",
    notes: [say(reason)],
    counted: (count) => say("unreadable.counted", { count }),
  }),
};
