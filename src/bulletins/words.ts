import { type Bulletin, type Info, utcMsOf } from "../signals/cubesat/bulletin/bulletin.ts";
import { dateAndTime, joined } from "../views/words.ts";
import type { Posted } from "./board.ts";

export const STATE_WORDS: Record<Posted["state"], string> = {
  "in force": "In force",
  cancelled: "Cancelled",
  superseded: "Superseded",
  expired: "Expired",
  cancellation: "Cancellation",
  reply: "Reply to another",
  cleared: "From an earlier search",
};

/** One that has not begun is listed and drawn with those in force, since it warns of what is coming. */
export function stateWords(state: Posted["state"], info: readonly Info[], nowUtcMs: number | null): string {
  const isComing = ({ effective }: Info): boolean => (utcMsOf(effective) ?? 0) > (nowUtcMs ?? Infinity);
  return state === "in force" && info.length > 0 && info.every(isComing) ? "Not yet in force" : STATE_WORDS[state];
}

/** In UTC where its zone is known, and otherwise as it was written. */
function timeWords(time: string | null): string | null {
  const utcMs = utcMsOf(time);
  return utcMs === null ? time : dateAndTime(new Date(utcMs).toISOString());
}

/** `subject` is "This case", or the like. */
export function areaWords(inArea: boolean | null, subject: string): string {
  if (inArea === null) return "Its area cannot be tested: go by the names";
  return `${subject} is ${inArea ? "inside" : "outside"} its area`;
}

export function infoFacts(info: Info): Record<string, string | null> {
  const { event, severity, urgency, certainty, onset, effective, expires, areas, senderName } = info;
  const graded = Object.entries({ severity, urgency, certainty }).map(([name, word]) => word && `${name} ${word}`);
  return {
    Event: joined(event, ...graded),
    Area: [...new Set(areas.flatMap(({ areaDesc }) => areaDesc ?? []))].join("; "),
    From: timeWords(onset ?? effective),
    Until: timeWords(expires) ?? "not given",
    Issuer: senderName,
  };
}

export function bulletinFacts({ sender, identifier, sent, references, note }: Bulletin): Record<string, string | null> {
  return {
    Sender: sender,
    Identifier: identifier,
    Sent: timeWords(sent),
    "Refers to": references.map((each) => each.identifier).join(", "),
    Note: note,
  };
}
