// What follows from a message's protocol. Its documented name is a code, which is looked up whole.
import { type Coded, coded, verbatim } from "../../../common/coded.ts";
import { type Term, term } from "./field-readers.ts";
import type { BeaconMessage } from "./message.ts";

export type BeaconClass = "EPIRB" | "PLB" | "ELT" | "ELT(DT)" | "shipSecurity";

interface Traits {
  beaconClass?: BeaconClass;
  isTest?: true;
  hasReturnLink?: true;
}

export interface ProtocolFacts extends Traits {
  name: Coded;
  /** A user protocol names its homing device in the first field. */
  isUser?: true;
}

const USER = {
  "maritime user": { beaconClass: "EPIRB" },
  "radio call sign user": { beaconClass: "EPIRB" },
  "aviation user": { beaconClass: "ELT" },
  "serial user": {},
  "test user": { isTest: true },
  "national user": {},
  orbitography: {},
  "reserved (second generation ID)": {},
} satisfies Record<string, Traits>;

const LOCATION = {
  "standard location, EPIRB MMSI": { beaconClass: "EPIRB" },
  "standard location, ELT aircraft address": { beaconClass: "ELT" },
  "standard location, ELT serial": { beaconClass: "ELT" },
  "standard location, ELT operator": { beaconClass: "ELT" },
  "standard location, EPIRB serial": { beaconClass: "EPIRB" },
  "standard location, PLB serial": { beaconClass: "PLB" },
  "standard location, ship security": { beaconClass: "shipSecurity" },
  "standard location, test": { isTest: true },
  "national location, ELT": { beaconClass: "ELT" },
  "national location, EPIRB": { beaconClass: "EPIRB" },
  "national location, PLB": { beaconClass: "PLB" },
  "national location, test": { isTest: true },
  "RLS location, MMSI": { hasReturnLink: true },
  "RLS location, serial": { hasReturnLink: true },
  "ELT(DT) location": { beaconClass: "ELT(DT)" },
  "ELT(DT) location, test": { beaconClass: "ELT(DT)", isTest: true },
  "spare location code": {},
} satisfies Record<string, Traits>;

export type UserProtocolName = keyof typeof USER;
export type LocationProtocolName = keyof typeof LOCATION;

export const withLocation = (protocol: UserProtocolName): string => `${protocol}-location`;
export const legacyShort = (protocol: LocationProtocolName): string => `legacy short ${protocol}`;

const PROTOCOLS = new Map<string, ProtocolFacts>([["23-hex ID", { name: coded("protocol.longId") }]]);
for (const protocol of Object.keys(USER) as UserProtocolName[]) {
  const facts = { ...USER[protocol], name: coded(`protocol.${protocol}`), isUser: true } as const;
  PROTOCOLS.set(protocol, facts);
  PROTOCOLS.set(withLocation(protocol), { ...facts, name: coded("protocol.withLocation", { name: facts.name }) });
}
for (const protocol of Object.keys(LOCATION) as LocationProtocolName[]) {
  const facts = { ...LOCATION[protocol], name: coded(`protocol.${protocol}`) };
  PROTOCOLS.set(protocol, facts);
  PROTOCOLS.set(legacyShort(protocol), { ...facts, name: coded("protocol.legacyShort", { name: facts.name }) });
}

/** By `beaconType` or `serialType`, where a field and not the protocol tells. */
const CLASSES: Partial<Record<Term, BeaconClass>> = {
  ELT: "ELT",
  "ELT serial": "ELT",
  "ELT aircraft address": "ELT",
  "ELT operator": "ELT",
  "ELT(DT)": "ELT(DT)",
  EPIRB: "EPIRB",
  "EPIRB (first)": "EPIRB",
  "EPIRB (second)": "EPIRB",
  "EPIRB float-free": "EPIRB",
  "EPIRB non-float-free": "EPIRB",
  PLB: "PLB",
};

export function protocolOf({ protocol, fields }: Pick<BeaconMessage, "protocol" | "fields">): ProtocolFacts {
  const type = (fields.beaconType ?? fields.serialType) as Term;
  const known = PROTOCOLS.get(protocol);
  // Nearly every burst of a long export.
  if (known?.beaconClass && type !== "test" && fields.testProtocol !== true) return known;
  const name =
    "rotatingField" in fields
      ? coded("protocol.rotating", { type: term(type), field: Number(fields.rotatingField) })
      : verbatim(protocol);
  const isTest = type === "test" || fields.testProtocol === true;
  return { name, beaconClass: CLASSES[type], ...(isTest && { isTest }), ...known };
}
