import { type Code, type Coded, chain, coded } from "../common/coded.ts";
import type { Field, Group } from "../settings/fields.ts";
import { say } from "../words/say.ts";
import { ChoiceField, type FormOutcome, Hidden, Outcome, TextField } from "./forms.tsx";
import { Page } from "./frame/page.tsx";
import { Button, Folded, LinkButton, Panel } from "./parts.tsx";
import { PositionField, PREVIEW_ASSETS } from "./position-preview.tsx";

/** A page that edits some of the settings. */
export interface SettingsForm {
  path: string;
  title: Code;
  groups: FieldGroup[];
  /** Those that lie one touch deeper. */
  advanced: FieldGroup[];
}

export interface FieldGroup {
  group: Group;
  fields: Field[];
}

export interface SettingsProps extends FormOutcome {
  form: SettingsForm;
  homersHz: number[];
  /** By key. */
  texts: Record<string, string>;
  /** The keys of the secrets that are set. */
  secretsSet: string[];
  /** The keys of those that were typed on a form which a browser with no script has now lost. */
  secretsLost: string[];
  /** By key, for those that are not simply in use. */
  caveats: Record<string, Coded>;
  /** The keys of those that have just been saved. */
  savedKeys: string[];
  /** Those of the plug-ins that are not wanted. */
  unwanted: Group[];
}

export const FRENCH_HOMER_HZ = 121_375_000;

export function Setting({
  field,
  texts,
  errors = {},
  secretsSet,
  secretsLost,
  caveats,
}: SettingsProps & { field: Field }) {
  const { key } = field;
  const { kind } = field.rule;
  const [label, about] = [coded(`setting.${key}`), coded(`setting.${key}.help`)];
  const help = key in caveats ? chain("chain.sentences", [about, caveats[key]]) : about;
  const shared = { name: key, label, help, error: errors[key] };
  const offered = field.rule.choices?.map((choice): [string, string] => [choice, say("settings.choice", { choice })]);
  if (offered) return <ChoiceField {...shared} value={texts[key]} choices={offered} />;
  const onOff = Object.entries({ false: say("form.off"), true: say("form.on") });
  if (kind === "switch") return <ChoiceField {...shared} value={texts[key]} choices={onOff} />;
  if (/(^|_)position$/.test(key)) return <PositionField {...shared} value={texts[key]} />;
  if (kind !== "secret") return <TextField {...shared} value={texts[key]} />;
  if (secretsLost.includes(key)) return <TextField {...shared} type="password" help="edit.typeAgain" required />;
  if (!secretsSet.includes(key)) return <TextField {...shared} type="password" />;
  const [clear, choices] = [`${key}_clear`, Object.entries({ "": say("form.keepIt"), yes: say("form.removeIt") })];
  return (
    <>
      <TextField {...shared} type="password" help={coded("form.secretIsSet", { help })} />
      <ChoiceField name={clear} label={coded("form.storedSecret", { label })} value={texts[clear]} choices={choices} />
    </>
  );
}

const keysOf = (groups: FieldGroup[]): string[] => groups.flatMap(({ fields }) => fields.map(({ key }) => key));

export function SettingsPage(props: SettingsProps) {
  const { form, errors = {}, secretsLost, savedKeys, unwanted } = props;
  const keys = keysOf(form.groups);
  const needsLook = (groups: FieldGroup[]): boolean =>
    keysOf(groups).some((key) => key in errors || secretsLost.includes(key) || savedKeys.includes(key));
  const panelOf = ({ group, fields }: FieldGroup) => (
    <div hidden={unwanted.includes(group) && !needsLook([{ group, fields }])}>
      <Panel title={say(`settings.group.${group}`)}>
        <div class="fields">
          {fields.map((field) => (
            <Setting {...props} field={field} />
          ))}
        </div>
      </Panel>
    </div>
  );
  const french = props.homersHz.includes(FRENCH_HOMER_HZ) ? "drop" : "add";
  return (
    <Page title={say({ coded: form.title })} {...PREVIEW_ASSETS}>
      <Outcome {...props} />
      {keys.join() === "position" && (
        <p class="buttons">
          <LinkButton href="/map" icon="map" label="form.touchPlaceMap" />
        </p>
      )}
      <form class="stack" method="post" action={form.path}>
        <Hidden baseline={props.texts.baseline} />
        {form.groups.map(panelOf)}
        {form.advanced.length > 0 && (
          <Folded
            title={say("settings.advanced")}
            about={say("settings.advanced.about")}
            open={needsLook(form.advanced)}
          >
            {form.advanced.map(panelOf)}
          </Folded>
        )}
        <div class={form.advanced.length > 0 ? "buttons save" : "buttons"}>
          <Button label="page.save" />
          {keys.includes("homers_mhz") && (
            <Button class="plain" name="french_homer" value={french} label={`form.${french}French`} />
          )}
        </div>
      </form>
    </Page>
  );
}
