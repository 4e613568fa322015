import type { Search } from "../log/search-record.ts";
import type { BeaconEvent } from "../tracking/events.ts";
import type { Moment } from "../tracking/moment.ts";
import { describe } from "../words/events/describe.ts";
import { ago, when } from "../words/format.ts";
import { say } from "../words/say.ts";

export function whose(event: BeaconEvent): string {
  return describe(event).whose;
}

/** What a distress is called, where its signal says more than that it is one. */
export function headlineOf(event: BeaconEvent): string | null {
  return (event.category === "distress" && describe(event).headline) || null;
}

export const agoOrWhen = (moment: Moment): string => ago(moment) ?? when(moment);

export function beaconPath(id: string): string {
  return `/beacon/${encodeURIComponent(id)}`;
}

/** A beacon's pages are of the latest search that heard it, unless their link names one. */
export function inSearch(path: string, search: number | undefined): string {
  return search === undefined ? path : `${path}${path.includes("?") ? "&" : "?"}search=${search}`;
}

export function searchTitle({ id, name }: Search): string {
  return name ? say("page.namedSearch", { id, name }) : say("page.search", { id });
}
