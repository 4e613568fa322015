import { dirname, resolve } from "node:path";
import * as v from "valibot";
import type { Rule, Written } from "./rule.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

/** The settings with one property for each key of the file. */
export type Values = ReturnType<typeof valuesOf>;

export function valuesOf({ expected, mqtt, ...rest }: Settings) {
  return {
    ...rest,
    expectedHexId: expected.hexId,
    expectedFrequencyHz: expected.frequencyHz,
    expectedHomerHz: expected.homerHz,
    expectedPosition: expected.position,
    mqttUrl: mqtt?.url ?? null,
    mqttUsername: mqtt?.username ?? null,
    mqttPassword: mqtt?.password ?? null,
    mqttCaPath: mqtt?.caPath ?? null,
  };
}

/** Relative paths start from the folder of the settings file. */
export function settingsOf(values: Values, settingsPath: string): Settings {
  const { expectedHexId, expectedFrequencyHz, expectedHomerHz, expectedPosition, ...others } = values;
  const { mqttUrl: url, mqttUsername: username, mqttPassword: password, mqttCaPath, ...rest } = others;
  const placed = (path: string | null): string | null => path && resolve(dirname(settingsPath), path);
  return {
    ...rest,
    mbtilesPath: placed(rest.mbtilesPath),
    elementsPath: placed(rest.elementsPath),
    alarmAreaPath: placed(rest.alarmAreaPath),
    regionsPath: placed(rest.regionsPath),
    takCaPath: placed(rest.takCaPath),
    takCertificatePath: placed(rest.takCertificatePath),
    expected: {
      hexId: expectedHexId,
      frequencyHz: expectedFrequencyHz,
      homerHz: expectedHomerHz,
      position: expectedPosition,
    },
    mqtt: url === null ? null : { url, username, password, caPath: placed(mqttCaPath) },
  };
}

export const DEFAULT_VALUES = valuesOf(DEFAULT_SETTINGS);

interface Description {
  label: string;
  help: string;
  /** As TOML. */
  example: string;
  /** Other names that the file may use. */
  aliases?: string[];
  /** Where the form offers a list: each value with its label. */
  choices?: [string, string][];
  /** It takes effect only when the program starts again. */
  needsRestart?: true;
}

export interface Field extends Description {
  /** Its name in the file and in the form. */
  key: string;
  kind: Rule<unknown>["kind"];
  doubted: Rule<unknown>["doubted"];
  /** An empty text where nothing is set. */
  written(values: Values): Written;
  /** Sets the value, or the default for an empty one. Returns what is wrong with it instead, if anything is. */
  read(written: Written, values: Values): string | null;
}

export function field<Name extends keyof Values>(
  key: string,
  name: Name,
  rule: Rule<Values[Name]>,
  about: Description,
): Field {
  return {
    ...about,
    key,
    kind: rule.kind,
    doubted: rule.doubted,
    written(values) {
      const value = values[name];
      return value === null ? "" : rule.write(value);
    },
    read(written, values) {
      const result =
        [written].flat().join("").trim() === ""
          ? { issues: undefined, output: DEFAULT_VALUES[name] }
          : v.safeParse(rule.schema, written, { abortEarly: true });
      if (result.issues) return result.issues[0].message;
      values[name] = result.output as Values[Name];
      return null;
    },
  };
}
