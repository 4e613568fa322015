// Three pages that are left open, and edit one station at random while its disk fails and it is killed.
import { Database } from "bun:sqlite";
import { expect } from "bun:test";
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { NASA_ID } from "./reports.ts";

const word = (count) => `v${count}`;
const place = (count) => `${(count / 1000).toFixed(6)}, 2.000000`;

/** Each makes a value that is new, as the form shows it. */
const VALUES = {
  settings: { station: word, satellite: word, position: place, expected_position: place },
  record: { name: word, category: word, people: word, notes: word },
  entry: { name: word, frequency: (count) => String((4_060_000 + count) / 10_000) },
};
const FORMS = [
  { store: "settings", path: "/settings" },
  { store: "settings", path: "/position" },
  { store: "settings", path: "/expected" },
  { store: "record", path: "/search/1" },
  { store: "entry", path: `/roll-call/entry?id=${NASA_ID}` },
];

const [page, form] = [fc.nat(2), fc.constantFrom(0, 0, 1, 2, 3, 3, 4, 4)];
const save = { page, fields: fc.array(fc.nat(3), { maxLength: 2 }) };

export const step = fc.oneof(
  { weight: 2, arbitrary: fc.record({ act: fc.constant("open"), page, form }) },
  { weight: 10, arbitrary: fc.record({ act: fc.constant("save"), ...save }) },
  { weight: 1, arbitrary: fc.record({ act: fc.constant("save"), ...save, killAfterMs: fc.nat(12) }) },
  { weight: 3, arbitrary: fc.record({ act: fc.constantFrom("fail", "mend", "mend", "kill", "byHand") }) },
);

/** What a browser would post of a page's form. */
export function fieldsOf(html) {
  const fields = {};
  const main = html.slice(html.indexOf("<main"), html.indexOf("</main>"));
  for (const [input] of main.matchAll(/<input [^>]*>/g)) {
    fields[/ name="(.*?)"/.exec(input)[1]] = / value="(.*?)"/.exec(input)?.[1].replaceAll("&amp;", "&") ?? "";
  }
  for (const [, name, text] of main.matchAll(/<textarea [^>]*name="(.*?)"[^>]*>\n([^<]*)/g)) fields[name] = text;
  return fields;
}

/** Makes each write of the settings, a record or a roll call fail, or work again. */
export function setDisk(folder, fails) {
  const draft = join(folder, "safet.toml.new");
  rmSync(draft, { recursive: true, force: true });
  if (fails) mkdirSync(draft);
  using db = new Database(join(folder, "log.db"));
  db.run("PRAGMA busy_timeout = 10000; PRAGMA synchronous = OFF");
  for (const table of ["searches", "memos"]) {
    db.run(`DROP TRIGGER IF EXISTS fail_${table}`);
    if (fails) db.run(`CREATE TRIGGER fail_${table} BEFORE INSERT ON ${table} BEGIN SELECT RAISE(ABORT, 'I/O'); END`);
  }
}

/** `station` has a `folder`, `fetch(path, init)`, and `kill(afterMs)`, which starts it again. Returns counts. */
export async function editFromStalePages(station, firstForms, steps) {
  const counts = { saved: 0, clashes: 0, unwritten: 0, kills: 0 };
  const html = async (path) => (await station.fetch(path)).text();
  const post = (path, fields) =>
    station.fetch(path, { method: "POST", body: new URLSearchParams(fields), redirect: "manual" });
  async function valuesNow(store) {
    const fields = fieldsOf(await html(FORMS.find((each) => each.store === store).path));
    return Object.fromEntries(Object.keys(VALUES[store]).map((key) => [key, fields[key]]));
  }
  async function open(form) {
    const fields = fieldsOf(await html(form.path));
    return { form, fields, shown: { ...fields }, seen: { ...fields } };
  }
  /** For each value: the last that was called saved, and those that have been put over it since. */
  const mayHold = {};
  function calledSaved(store, values) {
    mayHold[store] = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, [value]]));
  }
  async function checkAfterKill() {
    counts.kills++;
    for (const store in VALUES) {
      const values = await valuesNow(store);
      for (const key in values) expect(mayHold[store][key], `${store} ${key}`).toContain(values[key]);
      calledSaved(store, values);
    }
  }

  let count = 0;
  async function saveFrom(at, { fields: chosen, killAfterMs }) {
    const { form, fields, shown, seen } = pages[at];
    const { store } = form;
    const keys = Object.keys(VALUES[store]).filter((key) => key in fields);
    for (const key of chosen.map((each) => keys[each % keys.length])) fields[key] = VALUES[store][key](++count);
    const before = await valuesNow(store);
    const changed = keys.filter((key) => fields[key] !== shown[key] && fields[key] !== before[key]);
    const unseen = changed.filter((key) => seen[key] !== before[key]);
    const wanted =
      unseen.length > 0 ? before : { ...before, ...Object.fromEntries(changed.map((k) => [k, fields[k]])) };
    for (const key of keys) mayHold[store][key].push(wanted[key]);
    const posting = Promise.resolve(post(form.path.split("?")[0], fields));
    if (killAfterMs !== undefined) {
      const [answer] = await Promise.all([posting.catch(() => null), station.kill(killAfterMs, posting)]);
      if (answer?.status === 303) calledSaved(store, wanted);
      return checkAfterKill();
    }
    const response = await posting;
    const text = await response.text();
    expect(await valuesNow(store)).toEqual(wanted);
    expect(response.status).toBeOneOf(unseen.length > 0 ? [409] : failing ? [200, 303] : [303]);
    if (response.status === 409) {
      counts.clashes++;
      for (const key of unseen) expect(text).toContain(before[key] ? `“${before[key]}”` : "emptied");
      for (const key of unseen) seen[key] = shown[key] = before[key];
      Object.assign(fields, fieldsOf(text));
    } else if (response.status === 303) {
      counts.saved++;
      expect(await html(response.headers.get("location"))).toContain("<span>Saved");
      calledSaved(store, wanted);
      pages[at] = await open(form);
    } else {
      counts.unwritten++;
      expect(text).not.toContain("Saved");
      const drawn = fieldsOf(text);
      pages[at] = { form, fields: drawn, shown: { ...drawn }, seen: { ...drawn } };
    }
  }

  function editByHand() {
    const path = join(station.folder, "safet.toml");
    appendFileSync(path, "");
    const others = readFileSync(path, "utf8").replace(/^satellite =.*\n/gm, "");
    writeFileSync(path, `${others}satellite = "${word(++count)}"\n`);
    mayHold.settings.satellite = [word(count)];
  }

  await post("/roll-call/entry", { id: NASA_ID });
  for (const store in VALUES) calledSaved(store, await valuesNow(store));
  const pages = await Promise.all(firstForms.map((at) => open(FORMS[at])));
  let failing = false;
  for (const each of [...steps, { act: "kill" }]) {
    if (each.act === "open") pages[each.page] = await open(FORMS[each.form]);
    else if (each.act === "save") await saveFrom(each.page, each);
    else if (each.act === "byHand") editByHand();
    else if (each.act === "kill") await station.kill(0).then(checkAfterKill);
    else {
      failing = each.act === "fail";
      setDisk(station.folder, failing);
    }
  }
  return counts;
}
