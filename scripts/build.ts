// Compiles the one executable. Further arguments reach `bun build`, such as --outfile or --target.
import { Glob } from "bun";

const args = process.argv.slice(2);
// A Worker that is not an entry point fails only at run time, so all of them are found by name.
const workers = [...new Glob("src/**/*.worker.ts").scanSync()].sort();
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
    "--asset=assets",
    "--no-compile-autoload-dotenv",
    "--no-compile-autoload-bunfig",
    "src/main.ts",
    ...workers,
    ...(args.some((arg) => arg.startsWith("--outfile")) ? [] : ["--outfile=dist/safet"]),
    ...args,
  ],
  { stdio: ["ignore", "inherit", "inherit"] },
);
process.exit(build.exitCode);
