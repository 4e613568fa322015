// Behind every npm script: plain Node, so that it works before anything is installed.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const bun = join(root, "node_modules/bun/bin/bun.exe");
const TASKS = {
  start: "scripts/start.ts",
  test: "scripts/test.ts",
  build: "scripts/build.ts",
  bench: "bench/run.ts",
  package: "scripts/package.ts",
  image: "scripts/image.ts",
  "image-trial": "scripts/image-trial.ts",
  "bytecode-order": "scripts/bytecode-order.ts",
  kernels: "scripts/kernels.ts",
};

function installIfStale() {
  const stamp = join(root, "node_modules/.safet-lock");
  const wanted = createHash("sha256")
    .update(readFileSync(join(root, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  // npm's chatter goes to standard error, to keep `npm start -- --json` clean.
  const install = spawnSync("npm", ["ci", "--include=dev", "--ignore-scripts=false"], {
    cwd: root,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  if (install.status !== 0) {
    console.error("Could not install the dependencies. Check the connection to the npm registry and try again.");
    process.exit(1);
  }
  writeFileSync(stamp, wanted);
}

const [task, ...args] = process.argv.slice(2);
installIfStale();
// Bun would otherwise take its JSX settings from the folder that the user stands in.
const child = spawn(bun, [`--tsconfig-override=${join(root, "tsconfig.json")}`, join(root, TASKS[task]), ...args], {
  stdio: "inherit",
  // Paths that the user typed after `npm start --` are relative to where they stand.
  cwd: task === "start" ? (process.env.INIT_CWD ?? root) : root,
  env: { ...process.env, PATH: join(root, "node_modules/.bin") + delimiter + process.env.PATH },
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
child.on("exit", (code) => process.exit(code ?? 1));
