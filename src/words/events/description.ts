import type { Code, Coded, CodeUnder } from "../../common/coded.ts";
import type { Explanation } from "../../signals/sarsat/shared/message.ts";
import { remembering, say } from "../say.ts";

/** The catalogue has its label as `fact.KEY`. */
export type FactKey = CodeUnder<"fact">;

/** Null for what this kind of message can tell, and this one does not. */
export type Facts = { [Key in FactKey]?: string | null };

/** The parts of a line. Those that are not text are left out. */
export type Words = (string | null | undefined | false)[];

/** All that is said of one event. Its card, page, placemark, alert, row and line each take from this what they need. */
export interface Description {
  /** What heads its row, unless it has a category; and its line in a terminal. */
  title: string;
  tag: string;
  facts: Facts;
  /** What its row says before the facts, and what both say after them. */
  lead?: string;
  notes: Words;
  /** So many like it, if a scan counts them. */
  counted?(count: number): string;

  // The rest is for an event that names its transmitter.

  /** As in "DISTRESS ALERT (406 MHz)", and as CAP names the event. */
  signal: Coded;
  subject: Coded;
  /** A country, or a kind of device. */
  whose: string;
  /** What its distress is called on a screen and in an alert, if it is of a special kind. */
  headline?: string;
  alertName?: Coded;
  /** What it is, how well it was read, and whether a part of the message was lost. */
  kind: Words;
  quality: string;
  partial?: boolean;
  explain?(): Explanation;
  /** The fields that a rescue centre wants, by label. `recent` has the latest of its activation, oldest first. */
  reported?(recent: readonly object[], isAloud: boolean): Record<string, string>;
}

export interface Describer<Body = never> {
  /** Its choice in the history's filter. */
  plural: Code;
  describe(body: Body): Partial<Description>;
}

/** A few facts have a label of their own in some of these. */
export type Medium = "placemark" | "alert";

type Detail = string | number | null | { code: string } | { strong: string; text: string };

/** By the codes of their labels. A page sets `code` in fixed type, and `strong` in bold before its `text`. */
export type Details = Partial<Record<Code, Detail>>;

export const labelOf = (key: FactKey, on?: Medium): string => say({ coded: `fact.${key}`, values: { on: on ?? "" } });

/** `Label: value`, a line for each value that is known. */
export function labelled(values: Record<string, string | null | undefined>): string[] {
  return Object.entries(values).flatMap(([label, value]) => (value == null ? [] : say("event.line", { label, value })));
}

const leadsOn = remembering<Facts>();

export function factLines(facts: Facts, on?: Medium): string[] {
  const leads = leadsOn(on ?? "", () => ({}));
  const lines: string[] = [];
  for (const key of Object.keys(facts) as FactKey[]) {
    if (facts[key] == null) continue;
    leads[key] ??= say("event.line", { label: labelOf(key, on), value: "" });
    lines.push(leads[key] + facts[key]);
  }
  return lines;
}

const IN_FIXED_TYPE: FactKey[] = ["id", "hexId", "mmsi", "partnerId", "nmea", "hex"];

function detailsOf(facts: Facts, keys: FactKey[]): Details {
  const detail = (key: FactKey, value: string): Detail => (IN_FIXED_TYPE.includes(key) ? { code: value } : value);
  return Object.fromEntries(keys.flatMap((key) => (facts[key] ? [[`fact.${key}`, detail(key, facts[key])]] : [])));
}

/** On a page: whom a message is from. */
export const senderDetails = (facts: Facts): Details => ({
  ...detailsOf(facts, ["id", "hexId", "country", "beacon", "identity", "emergency", "homing", "coding"]),
  ...detailsOf(facts, ["mmsi", "device", "text", "partnerId", "messageType", "nmea"]),
});

/** On a page: the message itself, and how far it can be trusted. */
export const messageDetails = ({ hex, grade, gradeMeaning }: Facts): Details => ({
  ...detailsOf({ hex }, ["hex"]),
  ...(grade && { "fact.grade": { strong: `${grade}.`, text: gradeMeaning ?? "" } }),
});
