import { expect, test } from "bun:test";
import fc from "fast-check";
import { parseBearing } from "../../src/input/bearing.ts";
import { beaconOf, readPasted } from "../../src/input/pasted.ts";
import { parsePosition } from "../../src/input/position.ts";
import { typedTime } from "../../src/server/request.ts";
import { dateAndTime } from "../../src/words/format.ts";
import { FRENCH } from "../../src/words/fr.ts";
import { anglesWords } from "../../src/words/place.ts";
import { ENGLISH, inLanguage } from "../../src/words/say.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";
import { drawn, PATHS, SCENES } from "../support/scenes.ts";

const asking = (languages, init) => ({ headers: { Accept: "text/html", "Accept-Language": languages }, ...init });

/** The runs of words between the values and choices of a catalogue's phrases. */
const runsOf = ({ phrases }) =>
  Object.values(phrases).flatMap((phrase) => {
    let depth = 0;
    return phrase.split(/([{}])/).flatMap((part) => {
      depth += { "{": 1, "}": -1 }[part] ?? 0;
      return depth % 2 === 0 ? (part.match(/\p{L}[\p{L}' -]*\p{L}/gu) ?? []) : [];
    });
  });

const wordsIn = (text) => text.toLowerCase().match(/\p{L}{2,}/gu) ?? [];
const ENGLISH_ONLY = new Set(runsOf(ENGLISH).flatMap(wordsIn)).difference(new Set(runsOf(FRENCH).flatMap(wordsIn)));
// What the scenes typed or sent, a query's key, and a command.
const DATA = /\b(?:boat|Crew|Capsule|ADD\w+|DISTRESS COSPAS.*)\b|«.from.»|^from x$|pmtiles extract .*|&\w+;/g;

function textsOf(path, page) {
  if (path === "/api/map") return JSON.parse(page).marks.flatMap(({ lines, warning = "" }) => [...lines, warning]);
  const spoken = [...page.matchAll(/ (?:aria-label|title|placeholder|alt|data-label)="([^"]*)"/g)].map(
    ([, text]) => text,
  );
  return [...page.replace(/<(code|textarea)\b.*?<\/\1>/gs, "<>").split(/<[^>]*>/), ...spoken];
}

test("no page in French has an English word, date, decimal point or compass letter", async () => {
  const left = new Map();
  for (const [scene, play] of Object.entries(SCENES)) {
    await using safet = openCase({ settings: { position: { lat: 38.9, lon: -76.8 } } });
    await play(safet);
    for (const path of [...PATHS, `/beacon/${NASA.id}/alert.txt`]) {
      const page = await drawn(safet, path, asking("fr-FR,fr;q=0.9,en;q=0.8", scene === "crowded" && { peer: PHONE }));
      for (const line of textsOf(path, page).flatMap((text) => text.split("\n"))) {
        const text = line.replace(DATA, "");
        const word = wordsIn(text).find((each) => ENGLISH_ONLY.has(each));
        const [form] = /\d{4}-\d\d-\d\d(?!T)|\d\.\d+ ?([kM]?Hz|km|NM|[ms]\b|[°′])|°T\b|[°′] ?W\b/.exec(text) ?? [];
        if (word ?? form) left.getOrInsert(line.trim(), `${word ?? form}, in ${scene}: ${path}`);
      }
    }
  }
  expect([...left].map(([text, where]) => `${text} (${where})`)).toEqual([]);
});

test.each([
  ["auto", "fr", "fr", "fr"],
  ["auto", "de, fr-CA;q=0.8, en;q=0.5", "fr", "fr"],
  ["auto", "fr;q=0.5, EN-GB", "en", "en"],
  ["auto", "fr;q=0, de", "en", "en"],
  ["auto", "constructor, ;;q=", "en", "en"],
  ["fr", "en", "fr", "en"],
  ["fr", "*", "fr", "fr"],
  ["en", "fr", "en", "fr"],
])(
  "with language = %s, a browser that asks for %s gets %s on the case and %s on a phone",
  async (language, asked, ...tags) => {
    await using safet = openCase({ settings: { language } });
    const pages = [await safet.html("/", asking(asked)), await safet.html("/", asking(asked, { peer: PHONE }))];
    expect(pages.map((page) => /<html lang="(\w+)"/.exec(page)[1])).toEqual(tags);
  },
);

test("a French case gives people French, in a download too, and programs English", async () => {
  await using safet = openCase({ settings: { language: "fr" } });
  safet.burst(NASA.hex);
  expect(await safet.html("/history.kml")).toContain("États-Unis");
  expect(await safet.html(`/beacon/${NASA.id}/alert.xml`)).toContain("<language>fr</language>");
  const screen = await safet.html("/console?columns=50&rows=30");
  expect(screen).toContain("Acquittez");
  expect(screen).not.toContain("?");
  const paths = ["/history.geojson", "/history.csv", "/api/events", "/api/events?limit=x", "/api/nothing"];
  const french = await Promise.all(paths.map((path) => safet.html(path)));
  safet.station.settings.apply({ ...safet.station.settings.current, language: "en" });
  expect(french).toEqual(await Promise.all(paths.map((path) => safet.html(path))));
});

test.each([
  ["fr", "en", /^TEST - PAS UNE DÉTRESSE.*Pays.*États-Unis/s],
  ["auto", "fr", /^TEST - NOT A DISTRESS.*Country: USA/s],
])("with language = %s, what is handed on ignores a request in %s that led to it", async (language, other, wanted) => {
  const { promise, resolve } = Promise.withResolvers();
  const fetch = async (request) => new Response(resolve(await request.text()));
  await using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
  await using safet = openCase({ settings: { language, webhookUrl: server.url.href, webhookFormat: "text" } });
  inLanguage(other === "fr" ? FRENCH : ENGLISH, () => safet.burst(NASA.hex));
  expect(await promise).toMatch(wanted);
});

test("a position, a time and a bearing read back as French shows them", () => {
  const degrees = (most) => fc.double({ min: -most, max: most, noNaN: true });
  const readsBack = (lat, lon, stepDeg) => {
    const read = parsePosition(inLanguage(FRENCH, () => anglesWords({ lat, lon }, stepDeg)).join(" "));
    expect(Math.max(Math.abs(read.lat - lat), Math.abs(read.lon - lon))).toBeLessThan(stepDeg || 1e-5);
  };
  fc.assert(fc.property(degrees(90), degrees(180), fc.constantFrom(0, 1 / 900, 0.25), readsBack), { seed: 1 });
  const time = "2026-02-03T04:05:06Z";
  expect(inLanguage(FRENCH, () => dateAndTime(time))).toBe("03/02/2026 04:05:06 UTC");
  expect(inLanguage(FRENCH, () => typedTime(dateAndTime(time))).fromUtcMs).toBe(Date.parse(time));
  // In English it could be March.
  expect(typedTime("03/02/2026 04:05")).toBeNull();
  expect(parseBearing("047,5°V")).toEqual({ degrees: 47.5, north: "true" });
});

test("a French alert that is pasted into another case gives the place that the English one does", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  const offered = async (language) => {
    const text = await safet.html(`/beacon/${NASA.id}/alert.txt`, asking(language));
    const pasted = readPasted(text);
    return [beaconOf(pasted), ...pasted.places.map(({ position }) => position)];
  };
  expect(await offered("en")).toContainEqual({ lat: 38.998889, lon: -76.841111 });
  expect(await offered("fr")).toEqual(await offered("en"));
});
