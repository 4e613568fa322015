#!/usr/bin/env node
// What `npm install` links as `safet`: runs the sources under the Bun that came with the package.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const bun = join(dirname(createRequire(import.meta.url).resolve("bun/package.json")), "bin/bun.exe");
// The folder that the user stands in may hold another project's .env, bunfig.toml or tsconfig.json.
const isolation = [
  "--no-env-file",
  `--config=${join(root, "bunfig.toml")}`,
  `--tsconfig-override=${join(root, "tsconfig.json")}`,
];
const child = spawn(bun, [...isolation, join(root, "src/main.ts"), ...process.argv.slice(2)], { stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
child.on("error", (error) => {
  console.error(`safet: cannot start Bun (${error.message}). Install again without --ignore-scripts.`);
  process.exit(1);
});
child.on("exit", (code) => process.exit(code ?? 1));
