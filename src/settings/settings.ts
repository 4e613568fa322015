import { dirname, resolve } from "node:path";
import type { Coded } from "../common/coded.ts";
import { faultOf } from "../common/errors.ts";
import { DEFAULT_PLAN } from "../signals/bands.ts";
import { FIELDS, type Field } from "./fields.ts";
import type { Rule, Written } from "./rule.ts";
import { ALERT_KINDS } from "./rules.ts";

/** Any other setting is null until it is given, which means off or unknown. */
const PRESET = {
  radios: ["rtlsdr"],
  biasTee: false,
  ...DEFAULT_PLAN,
  allAis: false,
  captureMegabytes: 0,
  host: "127.0.0.1",
  port: 8406,
  allowedHosts: [] as string[],
  language: "auto" as const,
  positionFormat: "minutes" as const,
  webhookFormat: "json" as const,
  handedOn: [...ALERT_KINDS],
  // An ELT is tested for three sweeps, or five seconds at most.
  handOnHomerAfterS: 10,
  heartbeat: false,
};

/** Everything that the settings file and the flags can say, checked and in base units: one property for each field. */
export type Settings = {
  [Each in Field as Each["name"]]:
    | ReturnType<Each["rule"]["read"]>
    | (Each["name"] extends keyof typeof PRESET ? never : null);
};

const UNSET = Object.fromEntries(FIELDS.map(({ name }) => [name, null])) as Record<Field["name"], null>;

export const DEFAULT_SETTINGS: Settings = { ...UNSET, ...PRESET };

/** An empty text where nothing is set. */
export function writtenOf({ name, rule }: Field, settings: Settings): Written {
  const value = settings[name];
  return value === null ? "" : (rule as Rule<unknown>).write(value);
}

export const differ = (field: Field, one: Settings, other: Settings): boolean =>
  !Bun.deepEquals(writtenOf(field, one), writtenOf(field, other));

/**
 * Sets the value, or the default for an empty one. Returns what is wrong with it instead, if anything is.
 * A relative path starts from the folder of the settings file.
 */
export function setField({ name, rule }: Field, written: Written, settings: Settings, filePath: string): Coded | null {
  try {
    const value = [written].flat().join("").trim() === "" ? DEFAULT_SETTINGS[name] : rule.read(written);
    const isPath = rule.kind === "path" && typeof value === "string";
    Object.assign(settings, { [name]: isPath ? resolve(dirname(filePath), value) : value });
    return null;
  } catch (error) {
    return faultOf(error);
  }
}
