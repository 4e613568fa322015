import { type Field, settingsOf, valuesOf } from "./field.ts";
import { FIELDS } from "./fields.ts";
import type { Settings } from "./settings.ts";

export interface FormResult {
  settings: Settings;
  /** One sentence for each key that was refused. Nothing should be saved unless this is empty. */
  errors: Record<string, string>;
}

/** What a form shows for a field: "true" or "false" for a switch, and nothing for a secret. */
export function formText(field: Field, settings: Settings): string {
  return field.kind === "secret" ? "" : [field.written(valuesOf(settings))].flat().join(", ");
}

/**
 * Reads a form by the rules of the file. A key that is absent, or still as `formText` gave it, keeps its value.
 * So an empty secret is kept, and `KEY_clear` removes it.
 */
export function settingsFromForm(form: Record<string, unknown>, current: Settings, settingsPath: string): FormResult {
  const values = valuesOf(current);
  const errors: Record<string, string> = {};
  const changed = FIELDS.filter((field) => {
    const text = form[field.key];
    if (field.kind === "secret" && form[`${field.key}_clear`]) field.read("", values);
    if (typeof text !== "string" || text === formText(field, current)) return false;
    const mistake = field.read(text, values);
    if (mistake) errors[field.key] = `${field.label} ${mistake}.`;
    return text.trim() !== "";
  });
  if (values.mqttUrl === null && changed.some(({ key }) => key.startsWith("mqtt_"))) {
    errors.mqtt_url ??= "MQTT broker is needed for the other MQTT settings.";
  }
  return { settings: settingsOf(values, settingsPath), errors };
}
