import { type Coded, coded } from "../common/coded.ts";
import { FIELDS, type Field } from "./fields.ts";
import { type Settings, setField, writtenOf } from "./settings.ts";

export interface FormResult {
  settings: Settings;
  /** For each key that was refused. Nothing should be saved unless this is empty. */
  errors: Record<string, Coded>;
}

/** What a form shows for a field: "true" or "false" for a switch, and nothing for a secret. */
export function formText(field: Field, settings: Settings): string {
  return field.rule.kind === "secret" ? "" : [writtenOf(field, settings)].flat().join(", ");
}

/**
 * Reads a form by the rules of the file. A key that is absent, or still as `formText` gave it, keeps its value.
 * So an empty secret is kept, and `KEY_clear` removes it.
 */
export function settingsFromForm(form: Record<string, unknown>, current: Settings, settingsPath: string): FormResult {
  const settings = { ...current };
  const errors: FormResult["errors"] = {};
  const changed = FIELDS.filter((field) => {
    const text = form[field.key];
    if (field.rule.kind === "secret" && form[`${field.key}_clear`]) setField(field, "", settings, settingsPath);
    if (typeof text !== "string" || text === formText(field, current)) return false;
    const mistake = setField(field, text, settings, settingsPath);
    if (mistake) errors[field.key] = coded("settings.refused", { name: coded(`setting.${field.key}`), mistake });
    return text.trim() !== "";
  });
  if (settings.mqttUrl === null) {
    if (changed.some(({ key }) => key.startsWith("mqtt_"))) errors.mqtt_url ??= coded("settings.noBroker");
    // A broker's password is not kept for the next one.
    if (current.mqttUrl !== null) settings.mqttUsername = settings.mqttPassword = settings.mqttCaPath = null;
  }
  return { settings, errors };
}
