import { Database } from "bun:sqlite";
import { expect } from "bun:test";
import { join } from "node:path";
import { Random } from "../../src/common/random.ts";
import { publicJson } from "../../src/words/say.ts";
import { eventsIn } from "./log-events.ts";
import { jsonLines, SAFET, safet, scratch } from "./safet.ts";

/** A radio that plays bursts as closely as they can follow each other. */
export async function busyRadio(count = 40) {
  const path = join(scratch(), "busy_406.025M_24k.cs16");
  const { code } = await safet([
    "simulate",
    "fgb",
    "--count",
    `${count}`,
    "--period",
    "0.7",
    "--at",
    "0.1",
    "-o",
    path,
  ]);
  expect(code).toBe(0);
  return `file:${path}`;
}

/** Kills a receiver `delayMs` after it has announced `count` events, and returns all that it announced. */
async function killAfter(args, count, delayMs) {
  const env = { ...process.env, XDG_CONFIG_HOME: scratch() };
  const child = Bun.spawn([...SAFET, "run", "--json", "--port", "0", ...args], { env, stderr: "pipe" });
  const due = Promise.withResolvers();
  void due.promise.then(() => setTimeout(() => child.kill("SIGKILL"), delayMs));
  if (count === 0) due.resolve();
  let text = "";
  for await (const bytes of child.stdout) {
    text += Buffer.from(bytes).toString("latin1");
    if (text.split("\n").length > count) due.resolve();
  }
  await child.exited;
  expect(await child.stderr.text()).not.toContain("damaged");
  expect(child.signalCode).toBe("SIGKILL");
  return jsonLines(Buffer.from(text.slice(0, text.lastIndexOf("\n") + 1), "latin1").toString());
}

/** Kills receivers on one log: as they start, at the instant of an announcement, and at any time. Returns the bursts. */
export async function survivesKills(radio, kills, seed) {
  const random = new Random(seed);
  const path = join(scratch(), "log.db");
  const announced = [];
  for (let kill = 0; kill < kills; kill++) {
    const [count, delayMs] = [
      [0, random.uniform(0, 400)],
      [1 + random.below(3), 0],
      [2, random.uniform(0, 700)],
    ][kill % 3];
    announced.push(...(await killAfter(["--db", path, "--radio", radio], count, delayMs)));
  }
  const logged = new Map(eventsIn(path).map((event) => [event.id, JSON.parse(publicJson(event))]));
  expect(announced.map(({ id }) => logged.get(id))).toEqual(announced);
  using db = new Database(path);
  expect(db.query("PRAGMA integrity_check").values()).toEqual([["ok"]]);
  return announced.filter(({ type }) => type === "burst");
}
