import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { Glob } from "bun";
import { ROOT } from "./support/needs.ts";

const SOURCE = join(ROOT, "src");
// The table in the architecture page is the rule.
const LAYERS = [...readFileSync(join(ROOT, "docs/architecture.md"), "utf8").matchAll(/^\| `src\/(\w+)`/gm)].map(
  ([, name]) => name,
);

const imports = [...new Glob("*/**/*.{ts,tsx}").scanSync(SOURCE)].flatMap((file) =>
  [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => ({
    file,
    folder: file.split("/")[0],
    target: target.startsWith(".") ? relative(SOURCE, resolve(SOURCE, dirname(file), target)) : target,
  })),
);

test("every folder has its place, and imports only from those before it", () => {
  const folders = readdirSync(SOURCE, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).sort()).toEqual(LAYERS.toSorted());
  expect(imports.filter(({ folder, target }) => LAYERS.indexOf(target.split("/")[0]) > LAYERS.indexOf(folder))).toEqual(
    [],
  );
});

test("the signals know nothing of files, sockets, SQLite or HTTP", () => {
  const outside = imports.filter(
    ({ folder, target }) => folder === "signals" && !LAYERS.includes(target.split("/")[0]),
  );
  expect([...new Set(outside.map(({ target }) => target))].sort()).toEqual(["crc-32/crc32c", "valibot"]);
});

test("the tests' folders mirror the source's", () => {
  const folders = readdirSync(join(ROOT, "test"), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).sort()).toEqual([...LAYERS, "support"].sort());
});
