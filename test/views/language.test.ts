import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ENGLISH, inLanguage } from "../../src/words/say.ts";
import { openCase, PHONE } from "../support/case.ts";
import { drawn, PATHS, SCENES } from "../support/scenes.ts";

// From a letter to its full-width form.
const WIDER = 0xfee0;
const shifted = (letter, by) => String.fromCharCode(letter.charCodeAt(0) + by);
const narrowed = (text) => text.replace(/[Ａ-Ｚａ-ｚ]/g, (letter) => shifted(letter, -WIDER));

/** In a phrase, words and syntax take turns with each depth of braces. */
function widened(phrase) {
  let depth = 0;
  return phrase.replace(/[{}a-z]/gi, (each) => {
    if (each === "{" || each === "}") depth += each === "{" ? 1 : -1;
    else if (depth % 2 === 0) return shifted(each, WIDER);
    return each;
  });
}

const WIDE = {
  tag: "en-XA",
  phrases: Object.fromEntries(Object.entries(ENGLISH.phrases).map(([code, phrase]) => [code, widened(phrase)])),
};

const SPOKEN = / (?:aria-label|title|placeholder|alt|data-label|data-too-large)="([^"]*)"/g;

const DATA = [
  // Identities, grid references, units and the names of formats.
  /\b(?:[0-9A-F]+|\d+[A-Z] [A-Z]{2}|UTC|[kM]?Hz|dB|km|NM|ms|min|rad|bit\/s|SAFE-T|KML|CSV|GPX|GeoJSON|SigMF|CAP|MMSI|AIS|DRILL)\b/g,
  // What the scenes typed or sent, with their countries.
  /\b(?:boat|cutter|rtlsdr|usb|Receiving|Crew|Capsule|Flood|met@example\.org|USA|Albania|JAN|DOA|GNSS|fgb|DISTRESS COSPAS.*)\b/g,
  // A query's key, a command, and markup.
  /&quot;from&quot;|^from x$|^pmtiles extract .*|&\w+;/g,
];

function wordsOf(path, page) {
  if (path === "/api/map") return JSON.parse(page).marks.flatMap(({ lines, warning = "" }) => [...lines, warning]);
  const texts = page.replace(/<(code|textarea)\b.*?<\/\1>/gs, "<>").split(/<[^>]*>/);
  return [...texts, ...[...page.matchAll(SPOKEN)].map(([, text]) => text)];
}

const pages = [];
for (const [scene, play] of Object.entries(SCENES)) {
  await using safet = openCase({ settings: { position: { lat: 38.9, lon: -76.8 } } });
  await play(safet);
  for (const path of PATHS) {
    const init = scene === "crowded" ? { peer: PHONE } : {};
    const wide = await inLanguage(WIDE, () => drawn(safet, path, init));
    pages.push({ where: `${scene}: ${path}`, path, english: await drawn(safet, path, init), wide });
  }
}

test("only the words of a page change with its language", () => {
  expect(pages[0].wide).toContain('<html lang="en-XA">');
  for (const { where, english, wide } of pages) {
    expect(narrowed(wide).replace('lang="en-XA"', 'lang="en"').split("<"), where).toEqual(english.split("<"));
    const links = (page) => page.match(/ (href|action|id|class|data-(state|verdict|category|outcome))="[^"]*"/g);
    expect(links(wide), where).toEqual(links(english));
  }
});

test("every word on a page is the catalogue's", () => {
  const left = new Map();
  for (const { where, path, wide } of pages) {
    for (const text of wordsOf(path, wide).flatMap((each) => each.split("\n")))
      if (/[a-z]{2}/i.test(DATA.reduce((rest, data) => rest.replace(data, ""), text.trim())))
        left.getOrInsert(text.trim(), where);
  }
  expect([...left].map(([text, where]) => `${text} (${where})`)).toEqual([]);
});

test("no page fails, or shows a fact or a code that was never put in words", () => {
  const codes = new Set(Object.keys(ENGLISH.phrases).filter((code) => code.includes(".")));
  for (const { where, path, english } of pages) {
    expect(english, where).not.toMatch(/\[object |\bundefined\b|\bNaN\b|This page failed/);
    expect(
      wordsOf(path, english)
        .flatMap((text) => text.split(" "))
        .filter((word) => codes.has(word)),
      where,
    ).toEqual([]);
  }
});

test("each open page is redrawn in its own language", async () => {
  await using safet = openCase();
  const open = async () => (await safet.get("/stream?view=board")).body.getReader();
  const readers = [await inLanguage(WIDE, open), await open()];
  const next = async (reader) => Buffer.from((await reader.read()).value).toString();
  await Promise.all(readers.map(next));
  safet.pages.screens.redrawNow();
  const [wide, english] = await Promise.all(readers.map(next));
  expect(wide).toContain(widened("No beacon in this search"));
  expect(english).toContain("No beacon in this search");
});

test("scripts are served the phrases that they ask for, which need no plural or select", async () => {
  await using safet = openCase();
  const phrases = JSON.parse((await inLanguage(WIDE, () => safet.html("/assets/phrases.js"))).match(/\{.*\}/)[0]);
  const sources = ["../../assets", "../../src/browser"]
    .map((folder) => join(import.meta.dir, folder))
    .flatMap((folder) => readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8")))
    .join("\n");
  const asked = sources.match(/(?<=say\(")[^"]+/g);
  expect(asked).toContain("script.lost");
  for (const code of asked) expect(phrases[code], code).toBe(WIDE.phrases[code] ?? "a phrase");
  expect(Object.values(phrases).filter((phrase) => /\{\w+,/.test(phrase))).toEqual([]);
  expect(sources).not.toMatch(/\bcontent: "[a-z]/i);
});
