import { join } from "node:path";

/** The command that starts this program again. Like worker-url.ts, this file must stay beside main.ts. */
export function ownCommand(): string[] {
  const compiled = import.meta.path.startsWith("/$bunfs/");
  // Bun would otherwise take its JSX settings from whichever folder it is started in.
  const tsconfig = `--tsconfig-override=${join(import.meta.dir, "../tsconfig.json")}`;
  return compiled ? [process.execPath] : [process.execPath, tsconfig, join(import.meta.dir, "main.ts")];
}
