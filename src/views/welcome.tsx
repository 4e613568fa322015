import { megahertz } from "../words/format.ts";
import { say } from "../words/say.ts";
import { Hidden, Outcome } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, LinkButton } from "./parts.tsx";
import { FRENCH_HOMER_HZ, Setting, type SettingsProps } from "./settings.tsx";

const USES = new Map<number, "distress" | "training" | "french" | "military">([
  [121_500_000, "distress"],
  [121_650_000, "training"],
  [121_775_000, "training"],
  [FRENCH_HOMER_HZ, "french"],
  [243_000_000, "military"],
]);

/** A homer's box is named by this and its megahertz. */
export const HOMER_BOX = "homer:";

function HomerBox({ hertz, texts }: { hertz: number; texts: SettingsProps["texts"] }) {
  const [written, use] = [String(hertz / 1e6), USES.get(hertz)];
  const frequency = megahertz(hertz) ?? "";
  return (
    <label>
      <input
        type="checkbox"
        id={HOMER_BOX + written}
        name={HOMER_BOX + written}
        checked={texts.homers_mhz.split(", ").includes(written)}
      />
      {use ? say("welcome.homer", { frequency, use: say(`welcome.${use}`) }) : frequency}
    </label>
  );
}

/** The few settings that a new case is asked for. */
export function WelcomePage(props: SettingsProps) {
  const { form, texts, homersHz } = props;
  return (
    <Page title={say({ coded: form.title })} tab="status">
      <Outcome {...props} />
      <form class="stack" method="post" action={form.path}>
        <Hidden baseline={texts.baseline} />
        <div class="panel">
          <div class="fields">
            <div class="stack">
              {form.groups.flatMap(({ fields }) => fields.map((field) => <Setting {...props} field={field} />))}
              <p class="help">{say("welcome.listening")}</p>
            </div>
            <fieldset class="keep-place">
              <legend>{say("welcome.homers")}</legend>
              {[...new Set([...homersHz, ...USES.keys()])].map((hertz) => (
                <HomerBox hertz={hertz} texts={texts} />
              ))}
              <p class="help">{say("welcome.homers.help")}</p>
            </fieldset>
          </div>
        </div>
        <div class="buttons save">
          <Button label="page.save" />
          {useFrame().onCase && <LinkButton href="/backup#restoring" label="backup.offer" />}
        </div>
      </form>
    </Page>
  );
}
