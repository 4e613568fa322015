import type { Code } from "../../common/coded.ts";
import { FIELD_GROUPS, FIELDS, GROUPS } from "../../settings/fields.ts";
import { formText, settingsFromForm } from "../../settings/form.ts";
import { DEFAULT_SETTINGS } from "../../settings/settings.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { Understood } from "../../views/position-preview.tsx";
import { FRENCH_HOMER_HZ, type SettingsForm, SettingsPage } from "../../views/settings.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.ts";
import { postedForm, type Taken } from "../posted-form.ts";
import type { App, PageRequest, Typed } from "../request.ts";

function formFor(path: string, title: Code, keys: RegExp): SettingsForm {
  const groups = GROUPS.map((group) => ({ group, fields: FIELD_GROUPS[group].filter(({ key }) => keys.test(key)) }));
  return { path, title, groups: groups.filter(({ fields }) => fields.length > 0) };
}

const FORMS: SettingsForm[] = [
  formFor("/settings", "page.settings", /./),
  formFor("/expected", "page.expected", /^expected_/),
  formFor("/position", "page.whereIsCase", /^position$/),
];

/** What was typed, to show again, less any name and password inside a URL. */
function withoutCredentials(text: string): string {
  return text.replace(/^(\s*\w+:\/\/)?.*@/s, "$1");
}

export function settingsRoutes(app: App, pages: Pages): void {
  const { station, settingsPath } = pages.options;

  app.get("/position/understood", openNearby, (visit) =>
    visit.html(<Understood text={visit.req.query("text") ?? ""} here={station.position} />),
  );

  for (const form of FORMS) {
    const draw = (visit: PageRequest, outcome: FormOutcome, typed: Typed = {}) => {
      const settings = station.settings.current;
      const texts = Object.fromEntries(
        FIELDS.map((field) => [field.key, typed[field.key] ?? formText(field, settings)]),
      );
      texts.mqtt_url = withoutCredentials(texts.mqtt_url);
      const secretsSet = FIELDS.filter(({ rule, name }) => rule.kind === "secret" && settings[name]).map(
        ({ key }) => key,
      );
      return visit.html(
        <SettingsPage
          {...outcome}
          frame={pages.frame(visit)}
          form={form}
          homersHz={settings.homersHz}
          texts={texts}
          secretsSet={secretsSet}
        />,
      );
    };

    app.get(form.path, openNearby, (visit) => draw(visit, { saved: visit.req.query("saved") && say("page.saved") }));

    const take = async (typed: Typed): Promise<Taken> => {
      const { settings, errors } = settingsFromForm(typed, station.settings.current, settingsPath);
      const said = Object.entries(errors).map(([key, mistake]) => [key, say(mistake)]);
      if (said.length > 0) return { errors: Object.fromEntries(said), code: 422 };
      const others = settings.homersHz.filter((hertz) => hertz !== FRENCH_HOMER_HZ);
      if (typed.french_homer === "add") settings.homersHz = [FRENCH_HOMER_HZ, ...others];
      if (typed.french_homer === "drop") settings.homersHz = others.length > 0 ? others : DEFAULT_SETTINGS.homersHz;
      const unsaved = await pages.changeSettings(settings);
      return unsaved ? { refused: unsaved, code: 200, typed: {} } : `${form.path}?saved=1`;
    };
    app.post(form.path, postedForm({ draw, take }));
  }
}
