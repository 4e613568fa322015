// The only list of plug-ins. What they add to outputs and pages is loaded only by the commands that have those.

import { BULLETIN_DESCRIBERS } from "./bulletins/describers.ts";
import { OUTPUT_PLUGINS } from "./outputs/plugin.ts";
import { SATELLITE_DESCRIBERS } from "./satellites/describers.ts";
import { SATELLITE_EVENTS } from "./satellites/sightings/events.ts";
import { SightingFollower } from "./satellites/sightings/follower.ts";
import { PAGE_PLUGINS } from "./server/plugin.ts";
import { EVENT_TYPES } from "./tracking/events.ts";
import { FOLLOWERS } from "./tracking/plugin.ts";
import { VIEW_PLUGINS } from "./views/plugin.ts";
import { addDescribers } from "./words/events/describe.ts";

/** Called once, before the rest is imported, by whatever opens a log: a digest without them would lose their events. */
export async function plugIn(through: "tracking" | "outputs" | "pages"): Promise<void> {
  for (const each of SATELLITE_EVENTS) EVENT_TYPES.set(each.type, each);
  addDescribers({ ...SATELLITE_DESCRIBERS, ...BULLETIN_DESCRIBERS });
  FOLLOWERS.push(SightingFollower);
  if (through === "tracking") return;
  OUTPUT_PLUGINS.push((await import("./satellites/outputs/plugin.ts")).outputs);
  if (through === "outputs") return;
  for (const { plugin } of [await import("./satellites/routes.tsx"), await import("./bulletins/routes.tsx")]) {
    VIEW_PLUGINS.push(plugin);
    PAGE_PLUGINS.push(plugin);
  }
}
