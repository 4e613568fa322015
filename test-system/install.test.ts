// What a new user does with nothing but Node and npm. These need the npm registry.
import { expect, test } from "bun:test";
import { cpSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "../test/support/needs.ts";
import { NASA_HEX, NASA_ID } from "../test/support/reports.ts";
import { jsonLines, scratch, until } from "../test/support/safet.ts";

const home = scratch();
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.startsWith(ROOT))
  .join(delimiter);
const env = { ...process.env, PATH, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };

function run(cwd, ...command) {
  const { success, stdout, stderr } = Bun.spawnSync(command, { cwd, env });
  if (!success) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  return stdout.toString().trim();
}

/** The working tree as a repository of its own, with nothing installed. */
function freshClone() {
  const folder = scratch();
  const files = run(ROOT, "git", "ls-files", "--cached", "--others", "--exclude-standard").split("\n");
  for (const file of files) if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  run(folder, "git", "init", "-q");
  run(folder, "git", "add", ".");
  run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "Copy");
  return folder;
}

/** Starts a receiver, waits for the drill's first burst, and stops it as Ctrl-C would. */
async function drillPage(cwd, ...command) {
  const [stdout, stderr] = ["out", "err"].map((name) => join(scratch(), name));
  const child = Bun.spawn([...command, "--json", "--port", "0"], {
    cwd,
    env,
    stdout: Bun.file(stdout),
    stderr: Bun.file(stderr),
    detached: true,
  });
  try {
    await until(
      async () => child.exitCode !== null || (await Bun.file(stdout).text()).includes(NASA_ID),
      "a burst",
      300_000,
    );
    const said = await Bun.file(stderr).text();
    expect(said).toContain("Serving");
    return await (await fetch(/Serving (\S+)/.exec(said)[1])).text();
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, "SIGINT");
    await child.exited;
  }
}

test("npm start installs what it needs and, with no dongle, plays the drill into a separate log", async () => {
  const page = await drillPage(freshClone(), "npm", "start", "--");
  expect(page).toContain("DRILL");
  expect(page).toContain(NASA_ID);
  expect(["log.db", "log.drill.db"].map((name) => existsSync(join(home, "safet", name)))).toEqual([false, true]);
});

test.each([
  ["npm pack", (clone) => join(clone, run(clone, "npm", "pack", "--silent"))],
  ["a git URL", (clone) => `git+file://${clone}`],
])("installed from %s, safet runs", async (_source, specOf) => {
  const [prefix, elsewhere] = [scratch(), scratch()];
  run(elsewhere, "npm", "install", "--global", "--prefix", prefix, specOf(freshClone()));
  const safet = join(prefix, "bin/safet");
  expect(jsonLines(run(elsewhere, safet, "decode", "--json", NASA_HEX))).toMatchObject([{ hexId: NASA_ID }]);
  expect(await drillPage(elsewhere, safet, "run", "--radio", "drill")).toContain(NASA_ID);
});
