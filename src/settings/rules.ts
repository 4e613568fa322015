// The rules for plain values: numbers, switches, names, choices, times and positions.

import { coded } from "../common/coded.ts";
import { orRefusal, UserError } from "../common/errors.ts";
import { decimalDegrees, type PositionFormat } from "../common/format-position.ts";
import { LANGUAGE_TAGS, type LanguageTag } from "../common/languages.ts";
import type { Position } from "../common/position.ts";
import { STATION_NAME } from "../common/station-name.ts";
import { parsePosition } from "../input/position.ts";
import { parseIsoTime } from "../recording/facts.ts";
import { SIGNAL_NAMES, signalsAmong } from "../signals/list.ts";
import { decimal, joined, list, type Rule, refuse, rule, trimmed, within } from "./rule.ts";

export function number(low: number, high: number, unit: string): Rule<number> {
  return rule("number", (text) => within(decimal(text, unit), low, high), coded("value.number", { low, high, unit }));
}

export const gain = rule(
  "number",
  (text) => (/^auto(matic)?$/i.test(text) ? null : within(decimal(text, "dB"), 0, 73)),
  coded("value.gain"),
);

export const onOff = rule(
  "switch",
  (text) => /^(true|yes|on|1)$/i.test(text) || (/^(false|no|off|0)$/i.test(text) ? false : undefined),
  coded("value.switch"),
);

export const text: Rule<string> = { kind: "text", read: trimmed, write: String };
export const path: Rule<string> = { ...text, kind: "path" };
export const secret: Rule<string> = { kind: "secret", read: joined, write: String };

const plainName = (name: string): string => name.normalize().replace(/\s/g, " ");

export const stationName = rule(
  "text",
  (name) => STATION_NAME.exec(plainName(name).replace(/\p{Pd}/gu, "-"))?.[0],
  coded("value.stationName"),
);

/** Goes into a URL or a header. */
export const accessKey = rule("secret", (key) => /^[!-~]+$/.exec(key)?.[0], coded("value.accessKey"));

/** Longer than the kiosk's, since it can be guessed at for years. */
export const fixedPin = rule(
  "secret",
  (pin) => /^\d{8,16}$/.exec(pin.replace(/[\s-]/g, ""))?.[0],
  coded("value.fixedPin"),
);

/** Goes into a URL as it is. */
export const ownKey = rule("secret", (key) => /^[\w.~-]{16,}$/.exec(key)?.[0], coded("value.ownKey"));

export const hexId = rule(
  "text",
  (id) => /^(?:0X)?([\dA-F]{15}|[\dA-F]{23})$/.exec(id.toUpperCase().replace(/[\s:-]/g, ""))?.[1],
  coded("value.hexId"),
);

export const utcTime = rule(
  "text",
  (time) => (/\d:\d\d:\d\d/.test(time.slice(0, 19)) && parseIsoTime(time)?.utcMs) || undefined,
  coded("value.utcTime"),
  (utcMs) => new Date(utcMs).toISOString(),
);

/** Stands in the place of a position that was set aside, until it is typed again. */
export const ASKED_AGAIN = "?";

export const position: Rule<Position> = {
  kind: "text",
  read(written) {
    const typed = trimmed(written);
    if (typed === ASKED_AGAIN) refuse(coded("value.askedAgain"));
    const place = orRefusal(() => parsePosition(typed));
    return place instanceof UserError ? refuse({ ...place.fault, coded: "value.position" }) : place;
  },
  write: (place) => decimalDegrees(place),
};

function oneOf<Choice extends string>(spellings: Record<Choice, RegExp>): Rule<Choice> {
  const choices = Object.keys(spellings) as Choice[];
  const mistake = coded("value.choice", { others: choices.slice(0, -1), last: choices[choices.length - 1] });
  return { ...rule("text", (typed) => choices.find((each) => spellings[each].test(typed)), mistake), choices };
}

const LANGUAGE_CHOICES = ["auto", ...LANGUAGE_TAGS].map((tag) => [tag, new RegExp(`^${tag}([-_][a-z]{2})?$`, "i")]);
export const language = oneOf<"auto" | LanguageTag>(Object.fromEntries(LANGUAGE_CHOICES));

export const webhookFormat = oneOf({ json: /^json$/i, text: /^text$/i });

/** An `exercise` is a drill, a recording or a training frequency, and `receiver` the station's own hearing. */
export const ALERT_KINDS = ["distress", "homer", "unreadable", "test", "self-test", "exercise", "receiver"] as const;

export type AlertKind = (typeof ALERT_KINDS)[number];

const spelt = ALERT_KINDS.map((kind) => [kind, new RegExp(`^${kind.replace("-", "-?")}s?$`, "i")]);
export const alertKinds = list(oneOf<AlertKind>(Object.fromEntries(spelt)), /[\s,;]/);

export const positionFormat = oneOf<PositionFormat>({
  minutes: /^(minutes|ddm|dm|degrees (and |decimal )?minutes)$/i,
  decimal: /^(decimal( degrees)?|dd)$/i,
  utm: /^utm$/i,
  mgrs: /^(mgrs|usng)$/i,
});

const signalNames = list(
  rule(
    "text",
    (name) => [...SIGNAL_NAMES, "all"].find((known) => known === name.toLowerCase()),
    coded("value.signals", { names: SIGNAL_NAMES }),
  ),
  /[\s,;]/,
);

export const signals: Rule<string[]> = { ...signalNames, read: (written) => signalsAmong(signalNames.read(written)) };
