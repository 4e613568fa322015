import { expect, test } from "bun:test";
import { IntlMessageFormat } from "intl-messageformat";
import { countryName } from "../../src/signals/sarsat/shared/countries.ts";
import { area, distance, megahertz } from "../../src/words/format.ts";
import { LANGUAGES } from "../../src/words/languages.ts";
import { countryWords, ENGLISH, inLanguage, say } from "../../src/words/say.ts";

test("every phrase is said as the library would say it, whichever branch is taken", () => {
  for (const [code, phrase] of Object.entries(ENGLISH.phrases)) {
    const library = new IntlMessageFormat(phrase, "en", undefined, { ignoreTag: true });
    const names = phrase.match(/(?<=\{\s*)\w+/g) ?? [];
    for (const value of [0, 1, 1234.5, "", "constructor", ...(phrase.match(/\w+(?= \{)/g) ?? [])]) {
      const values = Object.fromEntries(names.map((name) => [name, value]));
      expect(say(code, values), code).toBe(String(library.format(values)));
    }
  }
});

test("quantities take the language's decimal mark", () => {
  const quantities = () => [megahertz(406_025_000), distance(2340), area(15_000)];
  expect(quantities()).toEqual(["406.025 MHz", "2.3 km", "1.5 ha"]);
  expect(inLanguage({ ...ENGLISH, tag: "fr" }, quantities)).toEqual(["406,025 MHz", "2,3 km", "1,5 ha"]);
});

const astOf = (phrase, tag) => new IntlMessageFormat(phrase, tag, undefined, { ignoreTag: true }).getAst();
const [NUMBER, SELECT, PLURAL] = [2, 5, 6];

/** Each value that a phrase names, each that it needs as a number, and each case that it tells apart. */
const needsOf = (parts) =>
  parts.flatMap(({ type, value, options = {} }) => [
    ...(type > 0 && value ? [value] : []),
    ...(type === NUMBER || type === PLURAL ? [`${value} as a number`] : []),
    ...Object.entries(options).flatMap(([name, branch]) => [
      ...(type === SELECT || name.startsWith("=") ? [`${value} is ${name}`] : []),
      ...needsOf(branch.value),
    ]),
  ]);

test("in every language, each phrase parses, takes the English one's values and tells its cases apart", () => {
  for (const { tag, phrases } of Object.values(LANGUAGES)) {
    for (const [code, english] of Object.entries(ENGLISH.phrases)) {
      const [wanted, found] = [new Set(needsOf(astOf(english, "en"))), new Set(needsOf(astOf(phrases[code], tag)))];
      expect([...wanted.difference(found)], `${tag} ${code}`).toEqual([]);
      // It may translate more of the words that it is given.
      expect(
        [...found.difference(wanted)].filter((need) => !need.includes(" is ")),
        `${tag} ${code}`,
      ).toEqual([]);
      if (code.startsWith("script.")) expect(phrases[code], code).not.toMatch(/\{\w+,/);
    }
  }
});

test("every country has its name, which in English is the one that programs get", () => {
  for (let code = 0; code < 1024; code++) {
    expect(countryWords(code)).toBe(countryName(code));
    expect(inLanguage(LANGUAGES.fr, () => countryWords(code))).not.toMatch(/^(country\.|[A-Z]{2}$)/);
  }
  expect(inLanguage(LANGUAGES.fr, () => [211, 232, 366, 501, 660, 0].map(countryWords))).toEqual([
    "Allemagne",
    "Royaume-Uni",
    "États-Unis",
    "Terre Adélie (France)",
    "La Réunion",
    "Non attribué",
  ]);
});
