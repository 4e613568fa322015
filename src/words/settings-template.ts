import { FIELD_GROUPS, GROUPS } from "../settings/fields.ts";
import { FORMAT } from "../settings/migration.ts";
import { ENGLISH, inLanguage, say } from "./say.ts";

const OPENING = `# SAFE-T settings. None is needed: the receiver works as it is.
# To use a setting, remove the # before its name and put your value in place of the example.
# Changes made here take effect at the next start. A mistake is shown on the screen with its line number.
format = ${FORMAT}`;

/** A settings file that sets nothing and explains everything. Like its keys, it is always in English. */
export function settingsTemplate(): string {
  const paragraphs = inLanguage(ENGLISH, () =>
    GROUPS.flatMap((group) => [
      `# ---- ${say(`settings.group.${group}`)} ----`,
      ...FIELD_GROUPS[group].map(({ key, example }) => `# ${say(`setting.${key}.help`)}\n#${key} = ${example}`),
    ]),
  );
  return `${[OPENING, ...paragraphs].join("\n\n")}\n`;
}
