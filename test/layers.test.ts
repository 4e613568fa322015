import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { Glob } from "bun";
import { ROOT } from "./support/needs.ts";

const SOURCE = join(ROOT, "src");
// The table in the architecture page is the rule.
const LAYERS = [...readFileSync(join(ROOT, "docs/design/architecture.md"), "utf8").matchAll(/^\| `src\/(\w+)`/gm)].map(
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

test("sarsat runs one way: what is shared, then each generation apart, then what joins them", () => {
  const partOf = (path) => /^signals\/sarsat\/(shared|fgb|sgb)\//.exec(path)?.[1] ?? "joint";
  const within = imports.filter(({ file, target }) =>
    [file, target].every((path) => path.startsWith("signals/sarsat/")),
  );
  const crossings = within.map(({ file, target }) => [file, target].map(partOf)).filter(([from, to]) => from !== to);
  expect([...new Set(crossings.map((parts) => parts.join(" > ")))].sort()).toEqual([
    "fgb > shared",
    "joint > fgb",
    "joint > sgb",
    "joint > shared",
    "sgb > shared",
  ]);
});

test("the signals know nothing of files, sockets, SQLite or HTTP", () => {
  const outside = imports.filter(
    ({ folder, target }) => folder === "signals" && !LAYERS.includes(target.split("/")[0]),
  );
  expect([...new Set(outside.map(({ target }) => target))].sort()).toEqual(["crc-32/crc32c", "valibot"]);
});

test("tracking reads no file, clock or network, and holds no sentence", () => {
  const outside = imports.filter(
    ({ folder, target }) => folder === "tracking" && !LAYERS.includes(target.split("/")[0]),
  );
  expect([...new Set(outside.map(({ target }) => target))].sort()).toEqual([
    "d3-contour",
    "geojson",
    "polygon-clipping",
    "valibot",
  ]);
  for (const file of new Glob("tracking/**/*.ts").scanSync(SOURCE)) {
    const code = new Bun.Transpiler({ loader: "ts" }).transformSync(readFileSync(join(SOURCE, file), "utf8"));
    const effects =
      /\b(Bun\.(?!hash|SHA256|deepEquals)|process\.|console\.|fetch\(|require\(|Date\.now|performance\.)\w*/g;
    const sentences = /["`][A-Z][a-z]+ [a-z]+[^"`\n]*["`]/g;
    expect([file, code.match(effects), code.match(sentences)]).toEqual([file, null, null]);
  }
});

const codeOf = (file) => new Bun.Transpiler({ loader: "tsx" }).transformSync(readFileSync(join(SOURCE, file), "utf8"));
const filesIn = (folders) =>
  [...new Glob(`{${folders}}/**/*.{ts,tsx}`).scanSync(SOURCE)].filter((file) => !file.endsWith(".as.ts"));

test("the core imports no words, whatever the table says", () => {
  const core = "common dsp signals recording radio decoder tracking input log settings".split(" ");
  expect(imports.filter(({ folder, target }) => core.includes(folder) && target.startsWith("words/"))).toEqual([]);
});

test("no worker thread loads the catalogue", async () => {
  const entrypoints = [...new Glob("**/*.worker.ts").scanSync({ cwd: SOURCE, absolute: true })];
  expect(entrypoints.length).toBeGreaterThan(0);
  const { metafile } = await Bun.build({ entrypoints, target: "bun", packages: "external", metafile: true });
  const loaded = Object.keys(metafile.inputs);
  expect(loaded).toContainEqual(expect.stringContaining("common/coded.ts"));
  expect(loaded.filter((file) => file.includes("/words/"))).toEqual([]);
});

test("faults are codes: from radio to log, only a programmer's mistake or a SigMF summary is a sentence", () => {
  // The migration must know the English that older logs hold.
  const files = filesIn("common,dsp,recording,radio,decoder,log").filter(
    (file) => file !== "log/from-format-1/sentences.ts",
  );
  const sentences = files.flatMap(
    (file) => codeOf(file).match(/(?<!new (Range)?Error\(|summary: )["'`][A-Z][a-z]+ [a-z]+ [^"`\n]*["'`]/g) ?? [],
  );
  expect(sentences).toEqual([]);
});

// The preload gives a UserError a message, so no other test would notice that users get an empty one.
test("an error's message is read only by faultOf, or where the error is known to be a library's", () => {
  const readers = [...new Glob("**/*.{ts,tsx}").scanSync(SOURCE)].filter((file) =>
    readFileSync(join(SOURCE, file), "utf8")
      .split("\n")
      .filter((line) => !/\b(instanceof|as) (CommanderError|HTTPException|SyntaxError)\b/.test(line))
      .some((line) =>
        /error\w*\)?\??\.message\b|catch \(+\{|\{ message \} = error|\$\{error\}\)|String\(error\)/i.test(line),
      ),
  );
  expect(readers).toEqual(["common/errors.ts"]);
});

test("the tests' folders mirror the source's", () => {
  const folders = readdirSync(join(ROOT, "test"), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).sort()).toEqual([...LAYERS, "support"].sort());
});
