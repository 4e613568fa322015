/** @jsxImportSource hono/jsx */

import type { Field } from "../settings/field.ts";
import { ChoiceField, type FormOutcome, Outcome, PinField, TextField } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton, Panel } from "./parts.tsx";
import { PositionPreview, PREVIEW_ASSETS } from "./position-preview.tsx";

/** A page that edits some of the settings. */
export interface SettingsForm {
  path: string;
  title: string;
  groups: { title: string; fields: Field[] }[];
}

interface SettingsProps extends FormOutcome {
  frame: Frame;
  form: SettingsForm;
  homersHz: number[];
  /** By key. */
  texts: Record<string, string>;
  /** The keys of the secrets that are set. */
  secretsSet: string[];
}

export const FRENCH_HOMER_HZ = 121_375_000;

const SWITCH: [string, string][] = [
  ["false", "Off"],
  ["true", "On"],
];

function Setting({ frame, field, texts, errors = {}, secretsSet }: SettingsProps & { field: Field }) {
  const { key, kind, label, needsRestart } = field;
  const help = needsRestart ? `${field.help} Takes effect at the next start.` : field.help;
  const shared = { name: key, label, help, error: errors[key] };
  if (field.choices) return <ChoiceField {...shared} value={texts[key]} choices={field.choices} />;
  if (kind === "switch") return <ChoiceField {...shared} value={texts[key]} choices={SWITCH} />;
  if (/(^|_)position$/.test(key)) {
    return (
      <div class="typed-position">
        <TextField {...shared} value={texts[key]} />
        <PositionPreview name={key} text={errors[key] ? "" : texts[key]} here={frame.status.position} />
      </div>
    );
  }
  if (kind !== "secret") return <TextField {...shared} value={texts[key]} />;
  if (!secretsSet.includes(key)) return <TextField {...shared} type="password" />;
  const choices: [string, string][] = [
    ["", "Keep it"],
    ["yes", "Remove it"],
  ];
  return (
    <>
      <TextField {...shared} type="password" help={`One is set; type here only to replace it. ${help}`} />
      <ChoiceField name={`${key}_clear`} label={`Stored ${label}`} choices={choices} />
    </>
  );
}

export function SettingsPage(props: SettingsProps) {
  const { frame, form } = props;
  const keys = form.groups.flatMap(({ fields }) => fields.map(({ key }) => key));
  const hasFrench = props.homersHz.includes(FRENCH_HOMER_HZ);
  return (
    <Page frame={frame} title={form.title} {...PREVIEW_ASSETS}>
      <Outcome {...props} />
      {keys.join() === "position" && (
        <p class="buttons">
          <LinkButton href="/map" icon="map">
            Or touch the place on the map
          </LinkButton>
        </p>
      )}
      <form class="stack" method="post" action={form.path}>
        {form.groups.map(({ title, fields }) => (
          <Panel title={title}>
            <div class="fields">
              {fields.map((field) => (
                <Setting {...props} field={field} />
              ))}
            </div>
          </Panel>
        ))}
        <div class={form.groups.length > 1 ? "buttons save" : "buttons"}>
          <PinField frame={frame} />
          <button type="submit">Save</button>
          {keys.includes("homers_mhz") && (
            <button type="submit" class="plain" name="french_homer" value={hasFrench ? "drop" : "add"}>
              {hasFrench ? "Drop" : "Add"} French exercise homer 121.375
            </button>
          )}
        </div>
      </form>
    </Page>
  );
}
