// Each src/browser/NAME.ts is served as /assets/NAME.js, a module beside those of the assets folder.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { BunPlugin } from "bun";

/** A page must have one copy of a module that keeps state, so only the core's pure code is bundled in. */
const modulesStayApart: BunPlugin = {
  name: "modules stay apart",
  setup(build) {
    build.onResolve({ filter: /^\.\/[\w-]+\.[jt]s$/ }, ({ path, importer }) =>
      basename(join(importer, "..")) === "browser"
        ? { path: `./${basename(path).replace(/ts$/, "js")}`, external: true }
        : undefined,
    );
  },
};

/** By their names in /assets. */
export async function bundleScripts(): Promise<Map<string, Blob>> {
  const folder = join(import.meta.dir, "../browser");
  const { outputs } = await Bun.build({
    entrypoints: readdirSync(folder).flatMap((name) => (/^[\w-]+\.ts$/.test(name) ? join(folder, name) : [])),
    target: "browser",
    plugins: [modulesStayApart],
  });
  return new Map(outputs.map((output) => [basename(output.path), output]));
}
