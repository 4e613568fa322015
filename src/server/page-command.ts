import { ownCommand } from "../own-command.ts";

// From any niceness, this reaches the greatest.
const NICE = ["nice", "-n", "39"];

/** Runs one of our own commands for a page; see cli/to-page.ts. It gives way to the receiver, and ends with it. */
export function spawnForPage(args: string[], cwd?: string): Bun.Subprocess<"ignore", "pipe", "ignore"> {
  const env = { ...process.env, SAFET_SCAN_FOR_PAGE: "1" };
  const child = Bun.spawn([...(Bun.which(NICE[0]) ? NICE : []), ...ownCommand(), ...args], {
    cwd,
    env,
    stderr: "ignore",
  });
  const leave = (): void => child.kill("SIGKILL");
  process.on("exit", leave);
  void child.exited.then(() => process.off("exit", leave));
  return child;
}
