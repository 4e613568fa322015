import { expect, test } from "bun:test";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Log } from "../../src/log/log.ts";
import { burstAt, logbookWith, NASA_ID } from "../support/reports.ts";
import { safet, scratch, startReceiver, until } from "../support/safet.ts";

function logOf(options) {
  const path = join(scratch(), "log.db");
  logbookWith([burstAt(1)], { path, ...options }).log.close();
  return path;
}

test.concurrent("the drill plays under its banner, into a log of its own, and the API gives what was printed", async () => {
  const db = logOf();
  await using drill = await startReceiver(["--radio", "drill", "--db", db]);
  const burst = await until(() => drill.events().find(({ type }) => type === "burst"));
  expect(burst).toMatchObject({ hexId: NASA_ID, country: "USA", drill: true });
  expect(burst.t).toBeLessThan(5);
  expect(await (await fetch(`${drill.url}/api/events`)).json()).toContainEqual(burst);
  expect(await (await fetch(drill.url)).text()).toContain("DRILL");
  expect(await drill.stop()).toBe(0);
  expect(new Log(db, "read").count({})).toBe(1);
  expect(existsSync(db.replace(".db", ".drill.db"))).toBe(true);
});

test.concurrent("flags outrank the settings file, and a mistake in it is shown without stopping the receiver", async () => {
  const config = join(scratch(), "safet.toml");
  writeFileSync(config, 'station = "From file"\nposition = "1, 2"\n');
  await using good = await startReceiver(["--radio", "none", "--config", config, "--station", "From flag"]);
  expect(await good.status()).toMatchObject({ station: "From flag", position: { lat: 1, lon: 2 }, warnings: [] });
  writeFileSync(config, '\nppm = "lots"\n');
  await using bad = await startReceiver(["--radio", "none", "--config", config]);
  expect((await bad.status()).warnings).toEqual([expect.stringMatching(/line 2/i)]);
});

test.concurrent.each([
  [["--radio", "hackrf"], 2, "is not a radio"],
  [["--radio", "drill", "--radio", "rtlsdr"], 2, "beside a real radio"],
  [["--radio", "drill", "--appliance"], 2, "asks on its screen"],
  [["--port", "eighty"], 2, "--port must be"],
  [["--signals", "vor"], 2, "Choose from fgb"],
  [["--mqtt", "http://crew:s3cret@127.0.0.1"], 2, "--mqtt must look like"],
  [["--radio", "file:absent_406.025M_48k.cu8"], 1, "no such file"],
  [["--config", "absent.toml"], 1, "no settings file"],
  [["--db", logOf({ drill: true })], 1, "a drill's log"],
])("run %j ends with %d and one line", async (args, code, cause) => {
  const result = await safet(["run", ...args]);
  expect(result).toMatchObject({ code, stdout: "" });
  expect(result.stderr).toContain(cause);
  expect(result.stderr.trim()).not.toMatch(/\n|s3cret/);
});
