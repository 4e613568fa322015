/** @jsxImportSource hono/jsx */

import type { Expected } from "../signals/sarsat/check/expected.ts";
import type { Field } from "../station/settings/fields.ts";
import { ChoiceField, type FormOutcome, Outcome, PinField, TextField } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton, Panel } from "./parts.tsx";
import { GoDetails } from "./status/go-no-go.tsx";

/** A page that edits some of the settings. */
export interface SettingsForm {
  path: string;
  title: string;
  groups: { title: string; fields: Field[] }[];
  /** How what is heard compares with the expected beacon. */
  showsVerdict?: true;
}

interface SettingsProps extends FormOutcome {
  frame: Frame;
  form: SettingsForm;
  expected: Expected;
  /** By key. */
  texts: Record<string, string>;
  /** The keys of the secrets that are set. */
  secretsSet: string[];
}

const SWITCH: [string, string][] = [
  ["false", "Off"],
  ["true", "On"],
];

function Setting({ field, texts, errors = {}, secretsSet }: SettingsProps & { field: Field }) {
  const { key, kind, label, needsRestart } = field;
  const help = needsRestart ? `${field.help} Takes effect at the next start.` : field.help;
  const shared = { name: key, label, help, error: errors[key] };
  if (kind === "switch") return <ChoiceField {...shared} value={texts[key]} choices={SWITCH} />;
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
  return (
    <Page frame={frame} title={form.title} live={form.showsVerdict ? { view: "expected" } : undefined}>
      <Outcome {...props} />
      {form.showsVerdict && <GoDetails status={frame.status} expected={props.expected} />}
      {frame.onCase && (
        <p class="buttons">
          <LinkButton href="/connect" icon="phone">
            No keyboard? Type on a phone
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
        </div>
      </form>
    </Page>
  );
}
