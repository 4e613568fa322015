import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fakeRoot } from "../../support/fake-root.ts";
import { busyRadio, survivesKills } from "../../support/kills.ts";
import { bursts, eventsIn, withLog } from "../../support/log-events.ts";
import { safet, scratch, startReceiver, until } from "../../support/safet.ts";

const radio = await busyRadio();
const page = async ({ url }, path) => (await fetch(url + path)).text();
const hearsBurst = (receiver) => until(() => receiver.events().find(({ type }) => type === "burst"), "a burst");

test.concurrent("kills lose no announced event", async () => {
  expect((await survivesKills(radio, 6, 1)).length).toBeGreaterThanOrEqual(1);
});

test.concurrent("a damaged log is salvaged, said on the screen, and reception goes on", async () => {
  const path = join(scratch(), "log.db");
  const earlier = withLog(path, "write", (log) => log.append(bursts(1, 20)));
  writeFileSync(path, readFileSync(path).fill(0xee, 0, 4096));
  await using receiver = await startReceiver(["--db", path, "--radio", radio]);
  const heard = await hearsBurst(receiver);
  expect(await page(receiver, "/health")).toContain("log.db.damaged-1");
  expect(existsSync(`${path}.damaged-1`)).toBe(true);
  expect(eventsIn(path)).toEqual(expect.arrayContaining([...earlier, heard]));
});

test.concurrent("a newer log is refused in one line, untouched", async () => {
  const path = join(scratch(), "log.db");
  withLog(path, "write", () => {});
  const db = new Database(path);
  db.run("PRAGMA user_version = 99");
  db.close();
  const before = readFileSync(path);
  const { code, stderr } = await safet(["run", "--radio", "none", "--port", "0", "--db", path]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^safet: .*newer SAFE-T.*\n$/)]);
  expect(readFileSync(path)).toEqual(before);
});

test.concurrent("a scan logs beside a running receiver", async () => {
  const path = join(scratch(), "log.db");
  await using receiver = await startReceiver(["--db", path, "--radio", radio]);
  const scan = await safet(["scan", radio.slice("file:".length), "--json", "--db", path]);
  const heard = await hearsBurst(receiver);
  await receiver.stop();
  expect(scan.json().length).toBeGreaterThan(10);
  expect(eventsIn(path).map(({ uid }) => uid)).toEqual(
    expect.arrayContaining([heard, ...scan.json()].map(({ uid }) => uid)),
  );
});

test.concurrent("the case shows a mistake made in Notepad and a low supply, and starts all the same", async () => {
  const folder = fakeRoot({
    "safet.toml": Buffer.from('\ufeffSTATION = "Boat 2"\r\nradios = "drill"\r\n', "utf16le"),
    vcgencmd: "#!/bin/sh\necho throttled=0x50005\n",
  });
  const args = ["--appliance", "--config", join(folder, "safet.toml"), "--radio", "none"];
  await using receiver = await startReceiver(args, { env: { PATH: folder } });
  await until(async () => (await page(receiver, "/health")).includes("Low voltage"), "the supply warning");
  expect(await page(receiver, "/health")).toContain("safet.toml line 2: radios");
  expect(await receiver.status()).toMatchObject({ station: "Boat 2", drill: false });
});

test.concurrent("GPS dates the events that came before it, and its time outlives a restart", async () => {
  const clients = [];
  using gpsd = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data: (socket) => void clients.push(socket) } });
  const args = ["--appliance", "--db", join(scratch(), "log.db"), "--radio", radio, "--gpsd", `127.0.0.1:${gpsd.port}`];
  await using receiver = await startReceiver(args);
  const { id } = await hearsBurst(receiver);
  const client = await until(() => clients.at(-1), "the WATCH request");
  client.write('{"class":"TPV","mode":3,"time":"2041-05-06T07:30:00.000Z","lat":-33.5,"lon":151.25}\r\n');
  await until(async () => (await receiver.status()).position, "the fix");
  expect((await receiver.status()).position).toEqual({ lat: -33.5, lon: 151.25, source: "gps" });
  const [dated] = JSON.parse(await page(receiver, `/api/events?after=${id - 1}`));
  expect(dated.time).toStartWith("2041-05-06T07:2");
  await receiver.stop("SIGKILL");
  await using again = await startReceiver(args);
  expect((await again.status()).clock).toMatchObject({
    source: "gps",
    time: expect.stringMatching(/^2041-05-06T07:3/),
  });
});
