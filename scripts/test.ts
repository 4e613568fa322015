// `npm test`: lint, types, generated files, a fresh binary, then every test against that binary.
import { resolve } from "node:path";

const bun = process.execPath;
const steps = [
  ["biome", "check", "--error-on-warnings", "."],
  ["tsc"],
  ["tsc", "-p", "src/browser"],
  [bun, "scripts/kernels.ts", "--check"],
  [bun, "scripts/notices.ts", "--check"],
  [bun, "scripts/build.ts"],
  // Half of the time goes into waiting on radios and browsers, so two files run at once.
  [bun, "test", "--timeout=60000", "--no-orphans", "--parallel=2", "--no-isolate", ...process.argv.slice(2)],
];
for (const step of steps) {
  const { exitCode } = Bun.spawnSync(step, {
    stdio: ["ignore", "inherit", "inherit"],
    env: { ...process.env, SAFET_BINARY: resolve("dist/safet") },
  });
  if (exitCode !== 0) process.exit(exitCode ?? 1);
}
