import type { Code } from "../common/coded.ts";
import { type Bulletin, type Info, inBrief, utcMsOf } from "../signals/cubesat/bulletin/bulletin.ts";
import { originOf } from "../tracking/observation.ts";
import { dateAndTime, joined, originWords } from "../words/format.ts";
import { say } from "../words/say.ts";
import type { Posted } from "./board.ts";

export interface Reader {
  /** Most wanted first. */
  languages: string[];
  nowUtcMs: number | null;
}

/** By the code of each one's label. */
export type Labelled = Partial<Record<Code, string | null>>;

/** A select's key has no space. */
export const stateKey = (state: Posted["state"]): string => (state === "in force" ? "inForce" : state);

/** One that has not begun is listed and drawn with those in force, since it warns of what is coming. */
export function stateWords(state: Posted["state"], info: readonly Info[], nowUtcMs: number | null): string {
  const isComing = ({ effective }: Info): boolean => (utcMsOf(effective) ?? 0) > (nowUtcMs ?? Infinity);
  const isYetToBegin = state === "in force" && info.length > 0 && info.every(isComing);
  return say("bulletin.state", { state: isYetToBegin ? "coming" : stateKey(state) });
}

/** `Exercise: Cancel`, in CAP's own words. An actual alert needs none. */
export function kindOf({ format, status, msgType }: Bulletin): string | null {
  if (format === "text") return say("bulletin.plainText");
  const words = [status !== "Actual" && (status ?? say("bulletin.noStatus")), msgType !== "Alert" && msgType];
  return inBrief(words.filter(Boolean).join(": "), 40) || null;
}

/** What sets it apart from a real warning. */
export const unrealWords = (event: Posted["event"]): string =>
  joined(originWords(originOf(event)), event.status !== "Actual" && kindOf(event));

/** In UTC where its zone is known, and otherwise as it was written. */
function timeWords(time: string | null): string | null {
  const utcMs = utcMsOf(time);
  return utcMs === null ? time : dateAndTime(new Date(utcMs).toISOString());
}

export function infoFacts(info: Info): Labelled {
  const { event, severity, urgency, certainty, onset, effective, expires, ends, areas, senderName } = info;
  // A message that lapses before its hazard begins says nothing of when that ends.
  const isRenewed = ends ? ends !== expires : (utcMsOf(expires) ?? Infinity) < (utcMsOf(onset) ?? 0);
  const graded = Object.entries({ severity, urgency, certainty }).map(
    ([name, word]) => word && say("bulletin.grade", { name, word }),
  );
  return {
    "bulletin.event": joined(event, ...graded),
    "bulletin.area": [...new Set(areas.flatMap(({ areaDesc }) => areaDesc ?? []))].join("; "),
    "bulletin.from": timeWords(onset ?? effective),
    "bulletin.until": timeWords(isRenewed ? (ends ?? null) : expires) ?? say("bulletin.endless"),
    "bulletin.renewal": isRenewed ? timeWords(expires) : null,
    "bulletin.issuer": senderName,
  };
}

export function bulletinFacts({ sender, identifier, sent, references, note }: Bulletin): Labelled {
  return {
    "bulletin.sender": sender,
    "bulletin.identifier": identifier,
    "bulletin.sent": timeWords(sent),
    "bulletin.refersTo": references.map((each) => each.identifier).join(", "),
    "bulletin.note": note,
  };
}
