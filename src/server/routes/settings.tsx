import { createHmac, randomBytes } from "node:crypto";
import { type Code, type Coded, chain, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import { FIELD_GROUPS, FIELDS, type Field, GROUPS } from "../../settings/fields.ts";
import { changesFromForm, formText } from "../../settings/form.ts";
import { MOST_ITEMS } from "../../settings/rule.ts";
import { DEFAULT_SETTINGS, type Settings } from "../../settings/settings.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { Understood } from "../../views/position-preview.tsx";
import { type FieldGroup, FRENCH_HOMER_HZ, type SettingsForm, SettingsPage } from "../../views/settings.tsx";
import { HOMER_BOX, WelcomePage } from "../../views/welcome.tsx";
import { say } from "../../words/say.ts";
import { clashWords, Edit, unsaved, withBaseline } from "../edit.ts";
import { openNearby } from "../gate.tsx";
import { unusableFiles } from "../named-files.ts";
import type { Pages } from "../pages.tsx";
import { PAGE_PLUGINS } from "../plugin.ts";
import { postedForm, type Taken } from "../posted-form.ts";
import type { App, PageRequest, Typed } from "../request.ts";

function groupsOf(isOnForm: (key: string) => boolean): FieldGroup[] {
  const groups = GROUPS.map((group) => ({ group, fields: FIELD_GROUPS[group].filter(({ key }) => isOnForm(key)) }));
  return groups.filter(({ fields }) => fields.length > 0);
}

const formFor = (path: string, title: Code, keys: RegExp): SettingsForm => ({
  path,
  title,
  groups: groupsOf((key) => keys.test(key)),
  advanced: [],
});

// Those that most people change.
const HANDFUL = ["station", "language", "position", "position_format", "homers_mhz"];

const WELCOME = formFor("/welcome", "welcome.title", /^(station|language)$/);

const FORMS: SettingsForm[] = [
  {
    path: "/settings",
    title: "page.settings",
    groups: [{ group: "station", fields: FIELDS.filter(({ key }) => HANDFUL.includes(key)) }],
    advanced: groupsOf((key) => !HANDFUL.includes(key)),
  },
  formFor("/expected", "page.expected", /^expected_/),
  formFor("/position", "page.whereIsCase", /^position$/),
];

/** What was typed, to show again, less any name and password inside a URL. */
function withoutCredentials(text: string): string {
  return text.replace(/^(\s*\w+:\/\/)?.*@/s, "$1");
}

// A plain digest on the page would let a password be guessed.
const SEAL_KEY = randomBytes(32);
const sealed = (secret: unknown): string =>
  secret === null ? "" : createHmac("sha256", SEAL_KEY).update(String(secret)).digest("hex");

const namesOf = (fields: Field[]): Coded[] => fields.map(({ key }) => coded(`setting.${key}`));

/** The button adds or drops one frequency, whatever the others now are. */
function frenchHomer(button: string | undefined, homersHz: number[]): Partial<Settings> {
  const others = homersHz.filter((hertz) => hertz !== FRENCH_HOMER_HZ);
  if (button === "drop") return { homersHz: others.length > 0 ? others : DEFAULT_SETTINGS.homersHz };
  if (button !== "add") return {};
  if (others.length >= MOST_ITEMS) throw new UserError("edit.homersFull", { most: MOST_ITEMS });
  return { homersHz: [FRENCH_HOMER_HZ, ...others] };
}

/** The first page's boxes, as the settings page would have posted them. */
function withTickedHomers(typed: Typed): Typed {
  const boxes = Object.keys(typed).filter((name) => name.startsWith(HOMER_BOX));
  return { ...typed, homers_mhz: boxes.map((name) => name.slice(HOMER_BOX.length)).join(", ") };
}

export function settingsRoutes(app: App, pages: Pages): void {
  const { station, settingsPath } = pages.options;
  const keeper = pages.settings;

  app.get("/position/understood", openNearby, (visit) =>
    visit.html(<Understood text={visit.req.query("text") ?? ""} here={station.position} />),
  );

  /** What is true of the settings that were just saved, or that some are not. */
  function outcomeOf(visit: PageRequest): FormOutcome {
    const { unwritten } = keeper.saved;
    if (unwritten.length > 0) return { refused: say("edit.unwritten", { names: namesOf(unwritten) }) };
    if (!visit.req.query("saved")) return {};
    const keys = visit.req.queries("key") ?? [];
    const fields = FIELDS.filter(({ key }) => keys.includes(key));
    const byKey = keeper.caveats(fields);
    const caveats = Object.values(byKey);
    if (caveats.length === 0) return { saved: say(fields.length > 0 ? "page.saved" : "edit.unchanged") };
    const inUse = fields.filter(({ key }) => !(key in byKey));
    if (inUse.length > 0) caveats.unshift(coded("edit.inUse", { names: namesOf(inUse) }));
    return { saved: say(chain("chain.sentences", [coded("record.saved"), ...caveats])) };
  }

  /** What the form shows, and under `KEY:saved` what the file has where the form does not show that. */
  function textsWith(changes: Partial<Settings> = {}): Typed {
    const [shown, saved] = [keeper.shown, keeper.saved.read()].map((settings) => ({ ...settings, ...changes }));
    const texts: Typed = {};
    for (const field of FIELDS) {
      const { key, name, rule } = field;
      texts[key] = formText(field, shown);
      if (rule.kind === "secret") Object.assign(texts, { [`${key}_clear`]: "", [`${key}:saved`]: sealed(saved[name]) });
      else if (keeper.saved.flagged.includes(field)) texts[`${key}:saved`] = formText(field, saved);
    }
    return texts;
  }

  async function take(typed: Typed, path: string): Promise<Taken> {
    const edit = new Edit(typed, textsWith());
    const { changes, errors } = changesFromForm(edit.changed, keeper.shown, settingsPath);
    const mistakes = Object.entries({ ...errors, ...(await unusableFiles(changes)) });
    const said = Object.fromEntries(mistakes.map(([key, mistake]) => [key, say(mistake)]));
    if (mistakes.length > 0) return { errors: said, code: 422 };
    // Nothing is awaited between this and the write.
    const before = textsWith();
    const clash = edit.clash(before, textsWith(changes), (text) => {
      const { key, rule } = FIELDS.find((each) => each.key === text.split(":")[0]) as Field;
      const field = say(`setting.${key}`);
      return [key, rule.kind === "secret" ? say("edit.secretClash", { field }) : clashWords(field, before[text])];
    });
    if (clash) return clash;
    const { fields, fault } = await keeper.change((settings) => ({
      ...changes,
      ...frenchHomer(typed.french_homer, changes.homersHz ?? settings.homersHz),
    }));
    // To save the case's place as it stood is to say that it is there.
    if (path === "/position" && typed.position === before.position) station.whereabouts.place();
    if (fault) return unsaved(say("request.unsaved", { fault }));
    return `${path}?saved=1${fields.map(({ key }) => `&key=${key}`).join("")}`;
  }

  async function takeWelcome(posted: Typed): Promise<Taken> {
    const typed = withTickedHomers(posted);
    if (!typed.homers_mhz) return { refused: say("welcome.noHomer"), code: 422, typed };
    const taken = await take(typed, WELCOME.path);
    if (typeof taken !== "string") return { typed, ...taken };
    station.real.logbook.log.remember("set up", true);
    station.onChange.tell();
    const hasCaveat = Object.keys(keeper.caveats(FIELDS)).some((key) => taken.includes(`key=${key}`));
    return hasCaveat ? taken : "/";
  }

  function serve(form: SettingsForm, View: typeof SettingsPage, take: (typed: Typed) => Promise<Taken>): void {
    function draw(visit: PageRequest, outcome: FormOutcome, typed: Typed = {}) {
      const { shown } = keeper;
      const texts = withBaseline(textsWith(), typed);
      texts.mqtt_url = withoutCredentials(texts.mqtt_url);
      const secrets = FIELDS.filter(({ rule }) => rule.kind === "secret");
      const lost = visit.req.header("x-in-place") ? [] : secrets.filter(({ key }) => typed[key]?.trim());
      const caveats = keeper.caveats(FIELDS);
      const secretsSet = secrets.filter(({ name }) => shown[name]).map(({ key }) => key);
      const page = { form, texts, secretsSet, secretsLost: lost.map(({ key }) => key), homersHz: shown.homersHz };
      const unwanted = PAGE_PLUGINS.flatMap((each) =>
        each.settingsGroup && !each.isWanted(pages) ? each.settingsGroup : [],
      );
      const savedKeys = visit.req.queries("key") ?? [];
      return pages.show(visit, <View {...outcome} {...page} {...{ unwanted, savedKeys, caveats }} />);
    }
    app.get(form.path, openNearby, (visit) => draw(visit, outcomeOf(visit)));
    app.post(form.path, postedForm({ draw, take }));
  }

  for (const form of FORMS) serve(form, SettingsPage, (typed) => take(typed, form.path));
  serve(WELCOME, WelcomePage, takeWelcome);
}
