import { readFileSync } from "node:fs";
import * as v from "valibot";
import { attempt } from "../../common/errors.ts";

const Hotspot = v.object({ ssid: v.string(), password: v.string(), url: v.string() });

export type Hotspot = v.InferOutput<typeof Hotspot>;

/** The hotspot that safet-setup made, or null where there is none. Its password is for the kiosk's screen alone. */
export function readHotspot(path = process.env.SAFET_HOTSPOT ?? "/etc/safet/hotspot.json"): Hotspot | null {
  return attempt(() => v.parse(Hotspot, JSON.parse(readFileSync(path, "utf8"))));
}
