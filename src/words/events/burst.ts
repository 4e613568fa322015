import { type Coded, coded } from "../../common/coded.ts";
import type { Burst } from "../../signals/sarsat/burst.ts";
import type { UnreadableDetection } from "../../signals/sarsat/shared/facts.ts";
import type { BeaconMessage, FieldCode } from "../../signals/sarsat/shared/message.ts";
import { explain, fieldRows, shownHex, summarize } from "../../signals/sarsat/summary.ts";
import { countryWords, remembering, say } from "../say.ts";
import type { Describer, Description, Facts } from "./description.ts";

// What a rescue centre's own alert (SIT 185) gives of a message, besides identity and position.
const REPORTED_FIELDS: FieldCode[] = [
  "beaconNumber",
  "eltNumber",
  "aisIdentity",
  "activated",
  "canBeActivated",
  "triggeredBy",
  "switchedOff",
  "timeSinceActivation",
  "altitude",
  "fixTime",
  "gnssStatus",
  "battery",
  "returnLink",
  "returnLinkProvider",
  "acknowledgementReceived",
];

const plain = (said: Coded): Coded => (said.coded === "meaning.unprotected" ? (said.values?.meaning as Coded) : said);

function reportedFields(burst: Burst, recent: readonly Burst[], isAloud: boolean): Record<string, string> {
  // A second-generation beacon's fields take turns.
  const hasAltitude = ({ fields }: Burst): boolean => "altitude" in fields;
  const earlier = burst.generation === 2 && !hasAltitude(burst) && recent.findLast(hasAltitude);
  const rows = (earlier ? [earlier, burst] : [burst]).flatMap(fieldRows);
  return Object.fromEntries(
    rows
      .filter(({ code }) => REPORTED_FIELDS.includes(code))
      .map(({ code, meaning }) => [say(`bitField.${code}`), say(isAloud ? plain(meaning) : meaning)]),
  );
}

/** What a message says of itself, whether it was heard or typed. */
export function messageFacts(message: BeaconMessage): Facts {
  const { hexId, countryCode, generation } = message;
  const { protocol, beaconClass, identity, emergency, homing, positionSource } = summarize(message);
  return {
    hexId,
    country: `${countryWords(countryCode)} (${countryCode})`,
    beacon: beaconClass && say(`term.${beaconClass}`),
    identity: identity && say(identity),
    emergency: emergency && say(emergency),
    homing: homing && say(homing),
    protocol: say(protocol),
    coding: say("burst.coding", { protocol, generation }),
    positionSource: positionSource && say(positionSource),
    hex: shownHex(message),
  };
}

const known = remembering<Partial<Description>>();

export function describeBurst(burst: Burst): Partial<Description> {
  const { hex, hexId, country, protocol, category, fields, grade, combined, relayed, withheld } = burst;
  const key = JSON.stringify([hex, hexId, country, protocol, category, fields, grade, combined, relayed, withheld]);
  return known(key, () => describeAnew(burst));
}

function describeAnew(burst: Burst): Partial<Description> {
  const { hexId, category, grade, combined, generation, relayed, fields } = burst;
  const facts = messageFacts(burst);
  const isCovert = summarize(burst).beaconClass === "shipSecurity";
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
    whose: countryWords(burst.countryCode),
    alertName: isCovert ? coded("burst.shipSecurity") : undefined,
    kind: [facts.beacon ?? facts.protocol, generation === 2 && say("burst.secondGeneration")],
    // "Valid", the lowest grade, would sound like the highest.
    quality: grade === "valid" ? say("burst.partlyRead") : say("burst.grade", { grade }),
    partial: grade === "valid" && fields.format === "long",
    explain: () => explain(burst),
    reported: (recent: readonly Burst[], isAloud) => reportedFields(burst, recent, isAloud),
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
