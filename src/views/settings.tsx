import type { Code } from "../common/coded.ts";
import type { Field, Group } from "../settings/fields.ts";
import { say } from "../words/say.ts";
import { Baseline, ChoiceField, type FormOutcome, Outcome, TextField } from "./forms.tsx";
import { Page } from "./frame/page.tsx";
import { Button, LinkButton, Panel } from "./parts.tsx";
import { PositionField, PREVIEW_ASSETS } from "./position-preview.tsx";

/** A page that edits some of the settings. */
export interface SettingsForm {
  path: string;
  title: Code;
  groups: { group: Group; fields: Field[] }[];
}

interface SettingsProps extends FormOutcome {
  form: SettingsForm;
  homersHz: number[];
  /** By key. */
  texts: Record<string, string>;
  /** The keys of the secrets that are set. */
  secretsSet: string[];
  /** The keys of those that were typed on a form which a browser with no script has now lost. */
  secretsLost: string[];
  /** By key, for those that are not simply in use. */
  caveats: Record<string, string>;
}

export const FRENCH_HOMER_HZ = 121_375_000;

function Setting({ field, texts, errors = {}, secretsSet, secretsLost, caveats }: SettingsProps & { field: Field }) {
  const { key } = field;
  const { kind } = field.rule;
  const [label, about] = [say(`setting.${key}`), say(`setting.${key}.help`)];
  const help = key in caveats ? `${about} ${caveats[key]}` : about;
  const shared = { name: key, label, help, error: errors[key] };
  const offered = field.rule.choices?.map((choice): [string, string] => [choice, say("settings.choice", { choice })]);
  if (offered) return <ChoiceField {...shared} value={texts[key]} choices={offered} />;
  const onOff = Object.entries({ false: say("form.off"), true: say("form.on") });
  if (kind === "switch") return <ChoiceField {...shared} value={texts[key]} choices={onOff} />;
  if (/(^|_)position$/.test(key)) return <PositionField {...shared} value={texts[key]} />;
  if (kind !== "secret") return <TextField {...shared} value={texts[key]} />;
  if (secretsLost.includes(key)) return <TextField {...shared} type="password" help={say("edit.typeAgain")} required />;
  if (!secretsSet.includes(key)) return <TextField {...shared} type="password" />;
  const [clear, choices] = [`${key}_clear`, Object.entries({ "": say("form.keepIt"), yes: say("form.removeIt") })];
  return (
    <>
      <TextField {...shared} type="password" help={say("form.secretIsSet", { help })} />
      <ChoiceField name={clear} label={say("form.storedSecret", { label })} value={texts[clear]} choices={choices} />
    </>
  );
}

export function SettingsPage(props: SettingsProps) {
  const { form } = props;
  const keys = form.groups.flatMap(({ fields }) => fields.map(({ key }) => key));
  const hasFrench = props.homersHz.includes(FRENCH_HOMER_HZ);
  return (
    <Page title={say({ coded: form.title })} {...PREVIEW_ASSETS}>
      <Outcome {...props} />
      {keys.join() === "position" && (
        <p class="buttons">
          <LinkButton href="/map" icon="map" label="form.touchPlaceMap" />
        </p>
      )}
      <form class="stack" method="post" action={form.path}>
        <Baseline texts={props.texts} />
        {form.groups.map(({ group, fields }) => (
          <Panel title={say(`settings.group.${group}`)}>
            <div class="fields">
              {fields.map((field) => (
                <Setting {...props} field={field} />
              ))}
            </div>
          </Panel>
        ))}
        <div class={form.groups.length > 1 ? "buttons save" : "buttons"}>
          <Button label="page.save" />
          {keys.includes("homers_mhz") && (
            <button type="submit" class="plain" name="french_homer" value={hasFrench ? "drop" : "add"}>
              {hasFrench ? say("form.dropFrench") : say("form.addFrench")}
            </button>
          )}
        </div>
      </form>
    </Page>
  );
}
