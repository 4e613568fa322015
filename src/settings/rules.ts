// The rules for plain values: numbers, switches, names, choices and positions.

import * as v from "valibot";
import type { PositionFormat } from "../common/format-position.ts";
import type { Position } from "../common/position.ts";
import { STATION_NAME } from "../common/station-name.ts";
import { doubtedPosition, parsePosition } from "../input/position.ts";
import { SIGNAL_NAMES, signalsAmong } from "../signals/list.ts";
import { errorWords } from "../words/say.ts";
import { decimal, joined, list, numberRule, type Rule, textRule, trimmed, within } from "./rule.ts";

export function number(low: number, high: number, unit: string): Rule<number> {
  return numberRule(
    (text) => within(decimal(text, unit), low, high),
    `must be a number from ${low} to ${high} (${unit})`,
  );
}

export const gain = numberRule(
  (text) => (/^auto(matic)?$/i.test(text) ? null : within(decimal(text, "dB"), 0, 73)),
  'must be "auto" or a number from 0 to 73 (dB)',
);

export const onOff: Rule<boolean> = {
  kind: "switch",
  schema: v.pipe(
    trimmed,
    v.regex(/^(true|yes|on|1|false|no|off|0)$/i, "must be true or false"),
    v.transform((text) => /^(true|yes|on|1)$/i.test(text)),
  ),
  write: String,
};

export const text: Rule<string> = { kind: "text", schema: trimmed, write: String };

export const secret: Rule<string> = { kind: "secret", schema: joined, write: String };

export const stationName = textRule(
  (name) =>
    STATION_NAME.exec(
      name
        .normalize()
        .replace(/\s/g, " ")
        .replace(/\p{Pd}/gu, "-"),
    )?.[0],
  "must begin with a letter or a digit, and be up to 40 of those, spaces and . , - _ / ' ( ) & + #",
);

/** Goes into a URL or a header. */
export const accessKey: Rule<string> = {
  ...textRule((key) => (/^[!-~]+$/.test(key) ? key : undefined), "must have no spaces or accents"),
  kind: "secret",
};

export const webhookFormat = textRule(
  (text) => (["json", "text"] as const).find((format) => format === text.toLowerCase()),
  "must be json or text",
);

export const hexId = textRule(
  (id) => /^(?:0X)?([\dA-F]{15}|[\dA-F]{23})$/.exec(id.toUpperCase().replace(/[\s:-]/g, ""))?.[1],
  "must be 15 or 23 hex digits (0-9 and A-F)",
);

export const position: Rule<Position> = {
  kind: "text",
  schema: v.pipe(
    trimmed,
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return parsePosition(dataset.value);
      } catch (error) {
        addIssue({ message: `is no position. ${errorWords(error).replace(/\.$/, "")}` });
        return NEVER;
      }
    }),
  ),
  write: ({ lat, lon }) => `${lat.toFixed(6)}, ${lon.toFixed(6)}`,
  doubted(text) {
    const reading = doubtedPosition(text);
    return reading && { taken: String(position.write(reading.position)), doubt: String(reading.doubt) };
  },
};

const FORMAT_NAMES: [PositionFormat, RegExp][] = [
  ["minutes", /^(minutes|ddm|dm|degrees (and |decimal )?minutes)$/i],
  ["decimal", /^(decimal( degrees)?|dd)$/i],
  ["utm", /^utm$/i],
  ["mgrs", /^(mgrs|usng)$/i],
];

export const positionFormat = textRule(
  (text) => FORMAT_NAMES.find(([, names]) => names.test(text))?.[0],
  "must be minutes, decimal, utm or mgrs",
);

const signalNames = list(
  textRule(
    (name) => [...SIGNAL_NAMES, "all"].find((known) => known === name.toLowerCase()),
    `must list some of ${SIGNAL_NAMES.join(", ")}`,
  ),
  /[\s,;]/,
);

export const signals: Rule<string[]> = {
  ...signalNames,
  schema: v.pipe(
    signalNames.schema,
    v.transform((names) => signalsAmong(names)),
  ),
};
