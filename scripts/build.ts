// Compiles the one executable. Further arguments reach `bun build`, such as --outfile or --target.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Glob } from "bun";
import { bundleScripts } from "../src/server/scripts.ts";

const args = process.argv.slice(2);
// A Worker that is not an entry point fails only at run time, so all of them are found by name.
const workers = [...new Glob("src/**/*.worker.ts").scanSync()].sort();
const staging = mkdtempSync(join(tmpdir(), "safet-build-"));
const assets = join(staging, "assets");
cpSync("assets", assets, { recursive: true });
for (const [name, script] of await bundleScripts()) await Bun.write(join(assets, name), script);
const build = Bun.spawnSync(
  [
    process.execPath,
    "build",
    "--compile",
    "--minify",
    // Halves the time to start.
    "--bytecode",
    "--bytecode-order=scripts/bytecode.order",
    "--format=esm",
    // The threads share one copy of their common code.
    "--splitting",
    `--asset=${assets}`,
    "--no-compile-autoload-dotenv",
    "--no-compile-autoload-bunfig",
    "src/main.ts",
    ...workers,
    ...(args.some((arg) => arg.startsWith("--outfile")) ? [] : ["--outfile=dist/safet"]),
    ...args,
  ],
  { stdio: ["ignore", "inherit", "inherit"] },
);
rmSync(staging, { recursive: true });
process.exit(build.exitCode);
