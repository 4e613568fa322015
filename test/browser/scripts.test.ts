import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { bundleScripts } from "../../src/server/scripts.ts";
import { ROOT } from "../support/needs.ts";

test("a script imports only what is served beside it, and hides no older one", async () => {
  const [scripts, older] = [await bundleScripts(), readdirSync(join(ROOT, "assets"))];
  expect(scripts.has("say.js")).toBe(true);
  expect(older.filter((name) => scripts.has(name))).toEqual([]);
  const served = [...scripts.keys(), ...older, "phrases.js"].map((name) => `./${name}`);
  for (const script of scripts.values())
    for (const { path } of new Bun.Transpiler().scanImports(await script.text())) expect(served).toContain(path);
});
