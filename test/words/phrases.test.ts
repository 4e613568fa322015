import { expect, test } from "bun:test";
import { IntlMessageFormat } from "intl-messageformat";
import { area, distance, megahertz } from "../../src/words/format.ts";
import { ENGLISH, inLanguage, say } from "../../src/words/say.ts";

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
