import { describe, expect, test } from "bun:test";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Log } from "../../../src/log/log.ts";
import { brokerOf } from "../../../src/outputs/relay/broker.ts";
import { MqttLink } from "../../../src/outputs/relay/mqtt-link.ts";
import { MOSQUITTO, mosquitto } from "../../support/mosquitto.ts";
import { lacksTool } from "../../support/needs.ts";
import { burstAt, distressHex, handClock, logbookWith, NASA_ID } from "../../support/reports.ts";
import { scratch, startReceiver, until } from "../../support/safet.ts";

/** A log that holds `count` bursts of two beacons, none of them sent. */
function backlog(count) {
  const path = join(scratch(), "log.db");
  const reports = Array.from({ length: count }, (_, n) => burstAt(n, distressHex(1 + (n % 2), 50 + n / 500, 10)));
  const events = logbookWith(reports).log.events({}, count);
  const log = new Log(path);
  log.append(events.map(({ id, search, ...event }) => event));
  log.close();
  return { path, uids: events.map(({ uid }) => uid) };
}

const start = (name, url, ...args) => startReceiver(["--radio", "none", "--station", name, "--mqtt", url, ...args]);
const relayOf = async (receiver) => (await receiver.status()).relay;
const bursts = (events) => events.filter(({ type }) => type === "burst");

describe.skipIf(lacksTool(MOSQUITTO, "mosquitto_passwd", "openssl"))("against a real Mosquitto", () => {
  test.concurrent("a broker that is down loses nothing, and gets the latest state first", async () => {
    await using broker = await (await mosquitto()).start();
    const { events } = await broker.subscriber();
    await broker.stop();
    const { path, uids } = backlog(60);
    await using sender = await start("boat", broker.url, "--db", path);
    await until(async () => (await relayOf(sender)).detail.includes("no broker answers"));
    expect(await relayOf(sender)).toMatchObject({ connected: false, waiting: 60 });
    await broker.start();
    await until(async () => events.length >= 60 && (await relayOf(sender)).waiting === 0);
    expect(events.map(({ uid }) => uid)).toEqual([...uids.slice(-2), ...uids.slice(0, -2)]);
    expect(events[0]).toMatchObject({ topic: "safet/boat/events", qos: 1, station: "boat" });
  });

  test.concurrent("a name that a topic cannot hold reaches another case whole", async () => {
    await using broker = await (await mosquitto()).start();
    const { events } = await broker.subscriber();
    await using shore = await start("shore", broker.url);
    await until(async () => (await relayOf(shore)).connected);
    await using _boat = await start("F4ABC/P #1", broker.url, "--db", backlog(1).path);
    await until(() => events.length > 0 && bursts(shore.events()).length > 0);
    expect(events[0]).toMatchObject({ topic: "safet/F4ABC_P _1/events", station: "F4ABC_P _1" });
    expect(bursts(shore.events())[0].station).toBe("F4ABC/P #1");
  });

  test.concurrent("a copied log is another station, and two that are given one name are told so", async () => {
    await using broker = await (await mosquitto()).start();
    const folder = scratch();
    const startOn = (log, ...args) => startReceiver(["--mqtt", broker.url, "--db", join(folder, log), ...args]);
    const nameOf = async (log) => {
      await using receiver = await startOn(log, "--radio", "none");
      await until(async () => (await relayOf(receiver)).connected);
      const { station } = await receiver.status();
      await receiver.stop();
      return station;
    };
    const name = await nameOf("first.db");
    copyFileSync(join(folder, "first.db"), join(folder, "copy.db"));
    const [again, copied] = [await nameOf("first.db"), await nameOf("copy.db")];
    expect([again, copied === name]).toEqual([name, false]);

    await using first = await startOn("first.db", "--radio", "none", "--station", "boat");
    await until(async () => (await relayOf(first)).connected);
    const log = new Log(join(folder, "copy.db"));
    log.append(
      logbookWith([burstAt(1)])
        .log.events({}, 1)
        .map(({ id, search, ...event }) => event),
    );
    log.close();
    await using _copy = await startOn("copy.db", "--radio", "none", "--station", "boat");
    await until(async () => (await first.status()).warnings.join().includes("Another case is also called boat"));
    expect(bursts(first.events())).toHaveLength(1);
  });

  test("sender and listener killed in mid-backlog lose nothing and log nothing twice", async () => {
    await using broker = await (await mosquitto()).start();
    const { path, uids } = backlog(2500);
    const listenerDb = join(scratch(), "log.db");
    const logged = () => new Log(listenerDb, "read").events({}, 9999).map(({ uid }) => uid);
    {
      await using listener = await start("shore", broker.url, "--db", listenerDb);
      await until(async () => (await relayOf(listener)).connected);
      await using _sender = await start("boat", broker.url, "--db", path);
      await until(() => listener.events().length > 200);
    }
    expect(logged().length).toBeLessThan(uids.length);
    await using listener = await start("shore", broker.url, "--db", listenerDb);
    await using sender = await start("boat", broker.url, "--db", path);
    await until(async () => (await relayOf(sender)).waiting === 0 && logged().length >= uids.length);
    expect(logged().sort()).toEqual(uids.sort());
    expect((await listener.status()).signals.beacons.map(({ fix }) => fix.lat.toFixed(2))).toEqual(["55.00", "55.00"]);
  });

  test.concurrent("two receivers see each other's beacons, and pass on none of them", async () => {
    await using broker = await (await mosquitto()).start();
    const { events } = await broker.subscriber();
    const clock = handClock({ powerOnUtcMs: Date.now() - 60_000 });
    const own = logbookWith([], { clock, position: () => ({ lat: 1, lon: 2 }) });
    const link = new MqttLink(own, "boat", brokerOf({ mqttUrl: broker.url }));
    await until(() => link.status().connected);
    await using shore = await start("shore", broker.url, "--db", backlog(1).path);
    await until(() => own.picture(null).beacons.length === 1);
    own.accept(burstAt(1));
    await until(() => shore.events().length === 1);
    await link.stop();
    expect(own.picture(null).beacons[0]).toMatchObject({ count: 0, stations: [{ name: "shore" }] });
    const { signals } = await shore.status();
    expect(signals.beacons[1]).toMatchObject({ id: NASA_ID, stations: [{ name: "boat", cn0DbHz: 55 }] });
    expect(signals.stations).toMatchObject([{ name: "boat", position: { lat: 1, lon: 2 } }]);
    expect(await (await fetch(shore.url)).text()).toContain("boat");
    await until(async () => events.length >= 2 && (await relayOf(shore)).waiting === 0);
    expect(events.map(({ station }) => station).sort()).toEqual(["boat", "shore"]);
  });

  test.concurrent("TLS and a password work, a stranger's certificate does not, and no secret is shown", async () => {
    const [key, certificate, passwords] = ["key.pem", "ca.pem", "passwords"].map((name) => join(scratch(), name));
    const subject = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"];
    const curve = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"];
    Bun.spawnSync(["openssl", "req", "-x509", ...curve, "-nodes", "-keyout", key, "-out", certificate, ...subject]);
    writeFileSync(passwords, "", { mode: 0o600 });
    Bun.spawnSync(["mosquitto_passwd", "-b", passwords, "crew", "s3cret/@#"]);
    const lines = [`certfile ${certificate}`, `keyfile ${key}`, `password_file ${passwords}`];
    await using broker = await (await mosquitto(lines)).start();
    const url = (password) => `mqtts://crew:${password}@127.0.0.1:${broker.port}`;
    await using right = await start("a", url("s3cret%2F%40%23"), "--mqtt-ca", certificate, "--db", backlog(3).path);
    await using wrong = await start("b", url("s3cretly"), "--mqtt-ca", certificate, "--db", backlog(3).path);
    await using untrusting = await start("c", url("s3cret%2F%40%23"));
    await until(async () => (await relayOf(right)).waiting === 0);
    await until(async () => /not authorized/i.test((await relayOf(wrong)).detail));
    await until(async () => /certificate/i.test((await relayOf(untrusting)).detail));
    expect(await relayOf(wrong)).toMatchObject({ connected: false, waiting: 3 });
    for (const receiver of [right, wrong]) {
      const pages = await Promise.all(["", "/settings", "/api/status"].map((path) => fetch(receiver.url + path)));
      const shown = [...(await Promise.all(pages.map((page) => page.text()))), ...Object.values(receiver.output)];
      expect(shown.join("")).not.toContain("s3cret");
    }
  });

  test.concurrent("the drill leaves marked as one, and stays apart from real beacons", async () => {
    await using broker = await (await mosquitto()).start();
    await using shore = await start("shore", broker.url);
    await until(async () => (await relayOf(shore)).connected);
    const link = new MqttLink(logbookWith([burstAt(1)], { drill: true }), "boat", brokerOf({ mqttUrl: broker.url }));
    await until(() => bursts(shore.events()).length > 0);
    await link.stop();
    expect((await shore.status()).signals.beacons).toMatchObject([{ id: `DRILL-${NASA_ID}`, latest: { drill: true } }]);
  });
});
