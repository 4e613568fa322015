import { describe, expect, test } from "bun:test";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MOSQUITTO, mosquitto } from "../support/mosquitto.ts";
import { lacksTool, ROOT } from "../support/needs.ts";
import { safet, scratch, startReceiver, until } from "../support/safet.ts";

/** A copy of the source with one more file, which the list of signals names. */
function sourceWithToy() {
  const root = scratch();
  for (const name of ["src", "package.json", "tsconfig.json"])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  for (const name of ["node_modules", "assets"]) symlinkSync(join(ROOT, name), join(root, name));
  const [toy, list] = ["toy", "list.ts"].map((name) => join(root, "src/signals", name));
  mkdirSync(toy);
  const source = readFileSync(join(ROOT, "test/support/toy-signal.ts"), "utf8");
  writeFileSync(join(toy, "signal.ts"), source.replaceAll("../../src/", "../../"));
  const listed = readFileSync(list, "utf8").replace("const LIST = [", "$&toy, ");
  writeFileSync(list, `import { toy } from "./toy/signal.ts";\n${listed}`);
  return root;
}

describe("a signal that is one file and one name in the list", () => {
  const root = sourceWithToy();
  const options = {
    command: [process.execPath, `--tsconfig-override=${join(root, "tsconfig.json")}`, join(root, "src/main.ts")],
  };
  const run = (...args) => safet(args, options);

  async function scanned() {
    const [recording, log] = ["x_150M_48k.cs16", "log.db"].map((name) => join(scratch(), name));
    await run("simulate", "toy", "--serial", "7", "-o", recording);
    return { log, ...(await run("scan", recording, "--db", log, "--start", "2026-01-31T12:00:00Z")) };
  }

  test("passes the type check", () => {
    const { stdout, exitCode } = Bun.spawnSync([join(ROOT, "node_modules/.bin/tsc")], { cwd: root });
    expect([stdout.toString(), exitCode]).toEqual(["", 0]);
  });

  test("is simulated, scanned, logged and exported", async () => {
    const { log, stdout, stderr } = await scanned();
    expect(stdout).toMatch(/PING TOY7 +50.000000, 7.000000 ±56 m +150.0000 MHz/);
    expect(stderr).toContain("Found 1 ping");
    const exported = async (format) => (await run("export", format, "--db", log)).stdout;
    expect(await exported("kml")).toMatch(/<name>DISTRESS TOY7<.*ID: TOY7.*<coordinates>7,50</s);
    expect(await exported("cap")).toMatch(/Actual.*<event>ping<.*toyId.*<circle>50.000000,7.000000/s);
    expect(await exported("text")).toContain("DISTRESS ALERT (ping)\nID: TOY7");
    expect(await exported("csv")).toContain(",ping,distress,");
  });

  test.skipIf(lacksTool(MOSQUITTO))("alarms here and, through a broker, on another case's screen", async () => {
    await using broker = await (await mosquitto()).start();
    const start = (name, ...args) =>
      startReceiver(["--radio", "none", "--station", name, "--mqtt", broker.url, ...args], options);
    await using shore = await start("shore");
    await until(async () => (await shore.status()).relay.connected);
    await using boat = await start("boat", "--db", (await scanned()).log);
    await until(() => shore.events().length > 0);
    for (const receiver of [boat, shore]) {
      const { signals } = await receiver.status();
      expect(signals.alarms).toMatchObject([{ level: "alarm", cause: "distress", beaconId: "TOY7" }]);
      expect(signals.beacons).toMatchObject([{ fix: { lat: 50, lon: 7 } }]);
      for (const path of ["/", "/beacon/TOY7", "/history?kind=ping", "/search/1/report"]) {
        expect(await (await fetch(receiver.url + path)).text()).toContain("TOY7");
      }
    }
  });
});
