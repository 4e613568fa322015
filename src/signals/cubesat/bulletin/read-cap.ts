// Reads CAP as agencies write it, which is seldom as its schema has it: in any order, and with required parts empty.

import { type Coded, coded } from "../../../common/coded.ts";
import { distinct } from "../../../common/distinct.ts";
import { UserError } from "../../../common/errors.ts";
import { childrenNamed, type Element, parseXml } from "../../../common/parse-xml.ts";
import { decodeText } from "../../../common/text.ts";
import { readArea } from "./area.ts";
import {
  type Bulletin,
  byKey,
  headlineOf,
  INFO_TERMS,
  INFO_WORDS,
  type Info,
  printable,
  type Reference,
  utcMsOf,
} from "./bulletin.ts";

export const MAX_CAP_BYTES = 2 ** 20;

const MOST_ALERTS = 100;
const NAMESPACE = /^urn:oasis:names:tc:emergency:cap:1\.[12]$/i;
const WRITTEN_AS_TIME = /^[1-9]\d{3}-\d\d-\d\d[T ][\d:.]{5,18}(Z|[+-]\d\d:?\d\d)?$/;
const STATUSES = ["Actual", "Exercise", "System", "Test", "Draft"];
const MESSAGE_TYPES = ["Alert", "Update", "Cancel", "Ack", "Error"];

function textsOf(parent: Element, name: string): string[] {
  return childrenNamed(parent, name).flatMap((child) => printable(child.textContent ?? "").trim() || []);
}

const textOf = (parent: Element, name: string): string | null => textsOf(parent, name)[0] ?? null;

/** Some agencies break their lines as a web page would. Any other markup stays as it is, and is shown as text. */
const proseOf = (parent: Element, name: string): string | null =>
  textsOf(parent, name)
    .join("\n")
    .replace(/<br ?\/?>\n?/gi, "\n") || null;

function wordOf(parent: Element, name: string, words: string[]): string | null {
  const text = textOf(parent, name);
  return words.find((word) => word.toLowerCase() === text?.toLowerCase()) ?? text;
}

/** Triples of `sender,identifier,sent`. Spaces may stray into them, and some give the identifier alone. */
function readReferences(text: string, ownSender: string): Reference[] {
  const line = text.replace(/\s+/g, " ").replace(/ ?, ?/g, ",");
  const entries = line.includes(",") ? line.split(/(?<=,\d{4}-\d\d-\d\dT[\d:.+Z-]{5,30})[ ,;]/) : line.split(" ");
  return entries
    .flatMap((entry) => (/^[^,]*,[^,]*,\d{4}-[^,]*$/.test(entry) ? entry : entry.split(" ")))
    .filter(Boolean)
    .map((entry) => {
      const [sender, identifier, sent] = entry.includes(",") ? entry.split(",") : [ownSender, entry];
      return { sender, identifier, sent: sent || null };
    });
}

/** What is written as a time, and is none, such as 30 February, is never guessed at. */
function refuseImpossible(times: Record<string, string | null | undefined>): void {
  for (const [name, time] of Object.entries(times))
    if (time && WRITTEN_AS_TIME.test(time) && utcMsOf(time, "Z") === null)
      throw new UserError("cap.noSuchTime", { name, time });
}

const valuesOf = (parent: Element, kind: string, name: string): string[] =>
  childrenNamed(parent, kind).flatMap((pair) => (textOf(pair, "valueName") === name ? textsOf(pair, "value") : []));

function readInfo(info: Element, cautions: Coded[]): Info {
  const texts = byKey([...INFO_WORDS, ...INFO_TERMS], (name) => textOf(info, name));
  const prose = byKey(["description", "instruction"], (name) => proseOf(info, name));
  const areas = childrenNamed(info, "area").map((area) => {
    // Germany's weather service cuts holes in its polygons with these.
    const holes = valuesOf(area, "geocode", "EXCLUDE_POLYGON");
    const [polygons, circles] = [textsOf(area, "polygon"), textsOf(area, "circle")];
    return readArea({ areaDesc: textOf(area, "areaDesc"), polygons, holes, circles }, cautions);
  });
  // The US weather service gives the hazard's own end so.
  const [ends] = valuesOf(info, "parameter", "eventEndingTime");
  const { effective, onset, expires } = texts;
  refuseImpossible({ effective, onset, expires, eventEndingTime: ends });
  if (expires !== null && utcMsOf(expires) === null) {
    cautions.push(coded(utcMsOf(expires, "Z") ? "cap.noZone" : "cap.badExpiry"));
  }
  return { language: textOf(info, "language") ?? "en-US", ...texts, ...prose, ...(ends && { ends }), areas };
}

function readAlert(alert: Element): Bulletin {
  const cautions: Coded[] = [];
  const [identifier, sender, sent] = ["identifier", "sender", "sent"].map((name) => textOf(alert, name));
  const [status, msgType] = [wordOf(alert, "status", STATUSES), wordOf(alert, "msgType", MESSAGE_TYPES)];
  if (identifier === null) throw new UserError("cap.noIdentifier");
  refuseImpossible({ sent });
  for (const [name, value] of Object.entries({ sender, sent, status, msgType })) {
    if (value === null) cautions.push(coded("cap.lacks", { name }));
  }
  const references = readReferences(textsOf(alert, "references").join(" "), sender ?? "");
  if (msgType === "Cancel" && references.length === 0) cautions.push(coded("cap.cancelsNothing"));
  const info = childrenNamed(alert, "info").map((each) => readInfo(each, cautions));
  return {
    format: "cap",
    identifier,
    sender,
    sent,
    status,
    msgType,
    scope: textOf(alert, "scope"),
    note: proseOf(alert, "note"),
    references,
    headline: headlineOf(info),
    info,
    cautions: distinct(cautions),
    authenticated: false,
  };
}

/** The alert, or each that a feed or an envelope holds. An error's message follows "Cannot read X:". */
export function readCap(bytes: Uint8Array): Bulletin[] {
  if (bytes.length > MAX_CAP_BYTES) throw new UserError("cap.tooLarge");
  const document = parseXml(decodeText(bytes));
  const alerts = [...document.getElementsByTagNameNS("*", "alert")].filter((alert) =>
    alert.namespaceURI ? NAMESPACE.test(alert.namespaceURI.trim()) : alert === document.documentElement,
  );
  if (alerts.length > MOST_ALERTS) throw new UserError("cap.tooMany", { most: MOST_ALERTS });
  if (alerts.length > 0) return alerts.map(readAlert);
  const isFeed = ["feed", "rss"].includes(document.documentElement?.localName ?? "");
  throw new UserError(isFeed ? "cap.feed" : "cap.none");
}
