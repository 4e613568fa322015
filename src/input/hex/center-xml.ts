// An alert in the XML that control centres send to rescue centres: a <topMessage>, perhaps inside a SIT's heading and end.
import { coded } from "../../common/coded.ts";
import { orRefusal, UserError } from "../../common/errors.ts";
import { type Element, parseXml } from "../../common/parse-xml.ts";
import { isoUtcMs } from "../../common/time.ts";
import { parsePosition } from "../position.ts";
import type { AlertResult, FoundAlert } from "./center-alert.ts";
import type { CenterPosition, CenterPositionKind } from "./center-positions.ts";
import { readHex } from "./hex-input.ts";

const START = /<(?:\w+:)?topMessage\b/;
const WHOLE = /<((?:\w+:)?topMessage)\b.*?(?:<\/\1\s*>|$)/gs;
/** By the element that holds a <location>. */
const KINDS: Record<string, CenterPositionKind> = {
  composite: "reference",
  doa: "DOA",
  dopplerA: "Doppler A",
  dopplerB: "Doppler B",
  encodedPosition: "GNSS",
  encoded: "GNSS",
};

const within = (parent: Element, name: string): Element[] => [...parent.getElementsByTagNameNS("*", name)];
const textsIn = (parent: Element, name: string): string[] => within(parent, name).map((each) => each.textContent ?? "");

/** Or the words for one that cannot be read. */
function positionOf(location: Element): CenterPosition | string {
  const holder = location.parentNode as Element;
  const kind = KINDS[holder.localName ?? ""];
  const angles = ["latitude", "longitude"].map((name) => location.getAttribute(name) ?? "").join("; ");
  const place = orRefusal(() => parsePosition(angles));
  if (!kind || place instanceof UserError) return `${holder.localName}: ${angles.slice(0, 40)}`;
  const percent = Number(holder.getAttribute("probability") ?? Number.NaN);
  return { kind, ...place, probability: percent >= 0 && percent <= 100 ? percent / 100 : null, errorM: null };
}

/** As a SIT 185 gives it: `17 AUG 26 102000 UTC`. */
function detectedOf(root: Element): string | null {
  const timesMs = textsIn(root, "tca").flatMap((time) => isoUtcMs(time, "Z") ?? []);
  if (timesMs.length === 0) return null;
  const [, day, month, year, time] = new Date(Math.max(...timesMs)).toUTCString().toUpperCase().split(" ");
  return `${day} ${month} ${year.slice(2)} ${time.replaceAll(":", "")} UTC`;
}

function readAlert(xml: string): AlertResult {
  const root = parseXml(xml).documentElement as Element;
  const [message, ...others] = textsIn(root, "beacon").map(readHex);
  if (!message) throw new UserError("centerAlert.noId");
  const other = others.find(({ hexId }) => hexId !== message.hexId);
  if (other) throw new UserError("centerAlert.twoIds", { first: message.hexId, other: other.hexId });
  // A composite position is made from the passes that follow it, which may be many hours old.
  const isComposite = within(root, "composite").length > 0;
  const read = within(root, "location")
    .filter(({ parentNode }) => !isComposite || !/elemental$/i.test(parentNode?.nodeName ?? ""))
    .map(positionOf);
  const title = within(root, "*").find(({ localName }) => /.Message$/.test(localName ?? ""))?.localName ?? "";
  const alert = {
    title: title.replace(/(?=[A-Z])/g, " ").toUpperCase() || null,
    detected: detectedOf(root),
    frequencyHz: null,
    positions: read.filter((each) => typeof each !== "string"),
    unread: read.filter((each) => typeof each === "string"),
    cautions: /cancel/i.test(title) ? [coded("centerAlert.cancelled")] : [],
  };
  return { message, alert };
}

export function findXmlAlerts(lines: string[]): FoundAlert[] {
  if (!lines.some((line) => START.test(line))) return [];
  const text = lines.map((line) => line.replace(/^(?:> ?)+/, "")).join("\n");
  let [first, readTo] = [0, 0];
  return [...text.matchAll(WHOLE)].map(({ 0: xml, index }) => {
    first += text.slice(readTo, index).split("\n").length - 1;
    readTo = index;
    const read = orRefusal(() => readAlert(xml));
    const result = read instanceof UserError ? { error: coded("centerAlert.unusable", { cause: read.fault }) } : read;
    return { first, last: first + xml.split("\n").length - 1, result };
  });
}
