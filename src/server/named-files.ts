import { statSync } from "node:fs";
import { type Coded, coded } from "../common/coded.ts";
import { faultOf, onFile, UserError } from "../common/errors.ts";
import { readAuthority, readCertificate } from "../outputs/relay/broker.ts";
import { checkRecordings } from "../radio/check-recordings.ts";
import { FIELDS, type Field } from "../settings/fields.ts";
import type { Settings } from "../settings/settings.ts";
import { regionFile } from "../station/region-files.ts";
import { checkMap } from "./maps/map-file.ts";

function readRegions(path: string): void {
  const { problem } = regionFile(path);
  if (problem) throw new UserError(problem);
}

/** Each reads a setting's file as whatever uses it will, and throws what is wrong. A plug-in adds its own. */
export const FILE_READERS: Partial<Record<Field["name"], (path: string) => unknown>> = {
  mapPath: checkMap,
  alarmAreaPath: readRegions,
  regionsPath: readRegions,
  mqttCaPath: readAuthority,
  takCaPath: readAuthority,
  takCertificatePath: readCertificate,
};

async function check({ name, rule }: Field, changes: Partial<Settings>): Promise<void> {
  const path = changes[name];
  if (name === "radios") await checkRecordings(changes.radios ?? []);
  if (rule.kind !== "path" || typeof path !== "string") return;
  // A pipe or a device would never end.
  if (!onFile("read", path, () => statSync(path).isFile())) throw new UserError("edit.notAFile", { path });
  await FILE_READERS[name]?.(path);
}

/** What is wrong with the files that these settings name, by key. */
export async function unusableFiles(changes: Partial<Settings>): Promise<Record<string, Coded>> {
  const errors: Record<string, Coded> = {};
  for (const field of FIELDS) {
    await check(field, changes).catch((error) => {
      errors[field.key] = coded("edit.badFile", { name: coded(`setting.${field.key}`), fault: faultOf(error) });
    });
  }
  return errors;
}
