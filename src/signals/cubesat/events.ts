import * as v from "valibot";
import { verbatim } from "../../common/coded.ts";
import type { EventType, Heard } from "../event-type.ts";
import { between, HEARD_KEYS, POSITION_KEYS } from "../relayed.ts";
import { ALERT_TEXTS, type Bulletin, byKey, INFO_TERMS, INFO_WORDS, printable } from "./bulletin/bulletin.ts";
import { type Route, routeOf } from "./link/csp.ts";

export interface PacketDetection extends Heard, Route {
  type: "packet";
  /** The CSP packet, without its Reed-Solomon bytes. */
  hex: string;
  /** How many bytes the code put right. */
  corrected: number;
}

export interface BulletinDetection extends Heard, Bulletin {
  type: "bulletin";
  via: "cubesat" | "file";
}

export const PACKET: EventType<PacketDetection> = {
  type: "packet",
  read: (found) => found,
  contentOf: ({ hex }) => hex,
  relayedKeys: {
    ...HEARD_KEYS,
    hex: v.pipe(v.string(), v.regex(/^([0-9a-f]{2}){4,223}$/i)),
    corrected: between(0, 16),
  },
  reread: (claimed) => ({ ...claimed, ...routeOf(Uint8Array.fromHex(claimed.hex)) }),
};

const text = v.pipe(v.string(), v.transform(printable));
const texts = (...keys: string[]) => byKey(keys, () => v.nullable(text));
const ring = v.pipe(v.array(v.tuple([between(-720, 720), POSITION_KEYS.lat])), v.minLength(4));
const area = v.object({
  ...texts("areaDesc"),
  polygons: v.array(v.pipe(v.array(ring), v.minLength(1))),
  circles: v.array(v.object({ ...POSITION_KEYS, radiusKm: between(0, 20_040) })),
  drawn: v.boolean(),
});

export const BULLETIN: EventType<BulletinDetection> = {
  type: "bulletin",
  read: (found) => found,
  contentOf: ({ sender, identifier, headline }) => `${sender} ${identifier} ${headline}`,
  relayedKeys: {
    ...HEARD_KEYS,
    ...texts(...ALERT_TEXTS, "headline"),
    via: v.picklist(["cubesat", "file"]),
    format: v.picklist(["cap", "text"]),
    references: v.array(v.object({ sender: text, identifier: text, ...texts("sent") })),
    info: v.array(
      v.object({
        language: text,
        ...texts(...INFO_WORDS, ...INFO_TERMS),
        ends: v.optional(text),
        areas: v.array(area),
      }),
    ),
    cautions: v.array(v.pipe(text, v.transform(verbatim))),
    authenticated: v.literal(false),
  },
};

/** For one that came as a file or as pasted text. */
export function fromFile(bulletin: Bulletin): BulletinDetection {
  return { type: "bulletin", t: 0, ...bulletin, via: "file", frequencyHz: null, offsetHz: null, cn0DbHz: null };
}
