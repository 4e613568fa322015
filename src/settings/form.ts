import { type Coded, coded } from "../common/coded.ts";
import { FIELDS, type Field } from "./fields.ts";
import { type Settings, setField, writtenOf } from "./settings.ts";
import { readBack } from "./write.ts";

export interface FormResult {
  changes: Partial<Settings>;
  /** For each key that was refused. Nothing should be saved unless this is empty. */
  errors: Record<string, Coded>;
}

/** What a form shows for a field: "true" or "false" for a switch, and nothing for a secret. */
export function formText(field: Field, settings: Settings): string {
  return field.rule.kind === "secret" ? "" : [writtenOf(field, settings)].flat().join(", ");
}

/** A blank secret is kept, and `KEY_clear` removes it. */
function typedFor({ key, rule }: Field, changed: Record<string, string>): string | undefined {
  if (rule.kind !== "secret" || changed[key]?.trim()) return changed[key];
  return changed[`${key}_clear`] ? "" : undefined;
}

/** Reads the fields that were changed on a form, by the rules of the file, and as the file will give them back. */
export function changesFromForm(changed: Record<string, string>, current: Settings, path: string): FormResult {
  const settings = { ...current };
  const errors: FormResult["errors"] = {};
  const fields = FIELDS.filter((field) => {
    const text = typedFor(field, changed);
    if (text === undefined) return false;
    const mistake = setField(field, text, settings, path) ?? readBack(field, settings, path);
    if (mistake) errors[field.key] = coded("settings.refused", { name: coded(`setting.${field.key}`), mistake });
    return !mistake;
  });
  if (settings.mqttUrl === null && fields.some(({ key }) => key.startsWith("mqtt_") && changed[key]?.trim())) {
    errors.mqtt_url ??= coded("settings.noBroker");
  }
  return { changes: Object.fromEntries(fields.map(({ name }) => [name, settings[name]])), errors };
}
