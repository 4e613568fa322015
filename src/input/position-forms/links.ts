// What a phone shares. Only known sites are read, since others put the longitude first.

import { type Coded, coded } from "../../common/coded.ts";
import { attempt, UserError } from "../../common/errors.ts";

/** Two angles as text, and what to say of them. */
export interface Linked {
  angles: string;
  note?: Coded;
}

const NUMBER = /[+-]?\d+(?:\.\d+)?/.source;
const LINK = /\b(?:geo:|https?:\/\/|(?:[\w-]+\.)+[a-z]{2,}\/).*/i;
const SHORT_LINK = /^(maps\.app\.goo\.gl|goo\.gl|g\.co|maps\.apple)\/|^(osm|openstreetmap)\.org\/go\//;

/** A pin's coordinates, without its caption. Undefined for the name of a place. */
function pin(text: string | null | undefined): Linked | undefined {
  const angles = text?.replace(/^loc:|\s*\(.*\)$/gi, "");
  return angles && /^[\d\s.,°'"′″NSEW+-]+$/i.test(angles) && /\d\D+\d/.test(angles) ? { angles } : undefined;
}

function middle(angles: string | null | undefined): Linked | undefined {
  return angles ? { angles, note: coded("position.tookView") } : undefined;
}

const pair = (lat?: string | null, lon?: string | null): string | undefined =>
  lat || lon ? `${lat ?? ""}, ${lon ?? ""}` : undefined;

/** RFC 5870, and Android's geo:0,0?q=. */
function geo(link: string): Linked | undefined {
  const [place, query] = link.slice("geo:".length).split("?");
  if (/;crs=(?!wgs84)/i.test(place)) throw new UserError("position.datum");
  const [lat, lon, , extra] = place.split(";")[0].split(",");
  if (extra) throw new UserError("position.geoCommas");
  const sought = new URLSearchParams(query).get("q");
  return pin(sought) ?? (sought && !Number(lat) && !Number(lon) ? undefined : { angles: `${lat}, ${lon ?? ""}` });
}

function google({ pathname, searchParams }: URL): Linked | undefined {
  const path = attempt(() => decodeURIComponent(pathname))?.replaceAll("+", " ");
  if (path === undefined) throw new UserError("position.cutLink");
  const named = (...keys: string[]) => keys.map((key) => searchParams.get(key)).find(Boolean);
  const pins = new Set([...path.matchAll(new RegExp(`!3d(${NUMBER})!4d(${NUMBER})`, "g"))].map(([, ...at]) => `${at}`));
  if (pins.size > 1 || /\/dir\/./.test(path)) throw new UserError("position.manyPlaces");
  const sought = named("q", "query", "destination", "daddr") ?? /\/(?:place|search)\/([^/@]+)/.exec(path)?.[1];
  // The view may be far from a place that the link only names.
  if (sought || pins.size > 0) return pin([...pins][0]) ?? pin(sought);
  return middle(named("ll", "center") ?? new RegExp(`/@(${NUMBER},${NUMBER}),[\\d.]+[zma]`).exec(path)?.[1]);
}

function apple({ searchParams }: URL): Linked | undefined {
  const pins = ["coordinate", "ll", "q", "daddr", "destination"].map((key) => pin(searchParams.get(key)));
  return pins.find(Boolean) ?? middle(searchParams.get("center"));
}

function openStreetMap({ searchParams: query, hash }: URL): Linked | undefined {
  if (query.has("route")) throw new UserError("position.manyPlaces");
  const [, lat, lon] = new RegExp(`map=[\\d.]+/(${NUMBER})/(${NUMBER})(?:&|$)`).exec(hash) ?? [];
  const marked = pair(query.get("mlat"), query.get("mlon"));
  if (marked) return { angles: marked };
  return pin(query.get("query")) ?? middle(pair(query.get("lat"), query.get("lon")) ?? pair(lat, lon));
}

const SITES: [RegExp, (url: URL) => Linked | undefined][] = [
  [/(^|\.)google(\.[a-z]{2,3}){1,2}$/, google],
  [/(^|\.)(cal|sar)topo\.com$/, ({ hash }) => middle(new URLSearchParams(hash.slice(1)).get("ll"))],
  [/^maps\.apple\.com$/, apple],
  [/(^|\.)(openstreetmap|osm)\.org$/, openStreetMap],
];

function web(link: string): Linked | undefined {
  const url = URL.parse(/^https?:/i.test(link) ? link : `https://${link}`);
  if (url && SHORT_LINK.test(url.hostname.replace(/^www\./, "") + url.pathname)) {
    throw new UserError("position.shortLink");
  }
  const read = SITES.find(([host]) => host.test(url?.hostname ?? ""))?.[1];
  if (!url || !read) throw new UserError("position.unknownSite");
  return read(url);
}

/** Null for text with no link in it. */
export function readLink(text: string): Linked | null {
  const link = LINK.exec(text)?.[0];
  if (!link) return null;
  const linked = /^geo:/i.test(link) ? geo(link) : web(link);
  if (!linked) throw new UserError("position.emptyLink");
  return linked;
}
