import { join } from "node:path";

/** The command that starts this program again. Like worker-url.ts, this file must stay beside main.ts. */
export function ownCommand(): string[] {
  const compiled = import.meta.path.startsWith("/$bunfs/");
  return compiled ? [process.execPath] : [process.execPath, join(import.meta.dir, "main.ts")];
}
