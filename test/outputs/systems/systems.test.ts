import { describe, expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "node:tls";
import { Log } from "../../../src/log/log.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/settings.ts";
import { CANCELLATION_HEX, ELT_DT_HEX } from "../../support/elt-dt.ts";
import { caseWith } from "../../support/handing-off.ts";
import { lacksTool } from "../../support/needs.ts";
import { burstAt, distressHex, homerAtHz } from "../../support/reports.ts";
import { scratch, until } from "../../support/safet.ts";
import { textOf } from "../../support/xml.ts";

const HERE = { lat: 50.5, lon: -1.25 };
const loopback = ({ port }) => ({ host: "127.0.0.1", port });
const attributes = (xml, ...names) => names.map((name) => textOf(xml, `@${name}`));

describe.skipIf(lacksTool("xmllint"))("ATAK", () => {
  async function atak(settings) {
    const events = [];
    const socket = await Bun.udpSocket({
      hostname: "127.0.0.1",
      socket: { data: (_, data) => events.push(`${data}`) },
    });
    const sending = await caseWith({ ...settings, station: "Boat 2", cot: loopback(socket) }, {}, () => socket.close());
    const next = async (count) => {
      await until(() => events.length >= count);
      return events.splice(0);
    };
    return { ...sending, next };
  }

  test("an emergency links to a marker that is sent too, and is taken back by a cancellation with no position", async () => {
    await using boat = await atak();
    boat.main.accept(burstAt(0, ELT_DT_HEX));
    const [emergency, parent] = await boat.next(2);
    const [uid, type] = attributes(parent, "uid", "type");
    expect(emergency).toContain(`<link uid="${uid}" type="${type}" relation="p-p"/>`);
    boat.main.accept(burstAt(10, CANCELLATION_HEX));
    const [cancel] = await boat.next(1);
    expect(attributes(cancel, "uid", "type", "cancel")).toEqual([textOf(emergency, "@uid"), "b-a-o-can", "true"]);
  });

  test("a distress with no position is marked as heard at the station, until it sends one", async () => {
    await using boat = await atak({ position: HERE });
    const { hexId } = boat.main.accept(burstAt(1, distressHex(1)));
    const [heard] = await boat.next(2);
    expect(attributes(heard, "type", "lat", "ce")).toEqual(["b-a-o-tbl", "50.500000", "9999999"]);
    expect(textOf(heard, "@callsign")).toBe(`Boat 2 HEARS DISTRESS ${hexId} (beacon is elsewhere)`);
    expect(textOf(heard, "@uid")).not.toBe(`safet-${hexId}`);
    boat.main.accept(burstAt(51, distressHex(1, 51, -1)));
    const [own, , cancel] = await boat.next(3);
    expect(attributes(own, "uid", "lat")).toEqual([`safet-${hexId}`, "51.000000"]);
    expect(attributes(cancel, "uid", "type")).toEqual([textOf(heard, "@uid"), "b-a-o-can"]);
  });

  test("a new search takes back each emergency but a homer that still sounds, and a training homer is none", async () => {
    await using boat = await atak({ position: HERE });
    const { hexId } = boat.main.accept(burstAt(1, distressHex(1, 51, -1)));
    boat.main.accept(homerAtHz(121_500_000, 2, "on"));
    boat.main.accept(homerAtHz(121_650_000, 3, "on"));
    const raised = await boat.next(5);
    expect(raised.map((xml) => textOf(xml, "@type"))).toEqual([
      "b-a-o-tbl",
      "a-n-G",
      "b-a-o-tbl",
      "a-f-G-E-S",
      "a-f-G-E-S",
    ]);
    boat.main.startSearch();
    boat.main.accept(homerAtHz(121_500_000, 9, "off"));
    const [cancel, ceased] = await boat.next(3);
    expect(attributes(cancel, "uid", "type")).toEqual([`safet-${hexId}`, "b-a-o-can"]);
    expect(ceased).toContain("NO LONGER HEARD");
    boat.main.startSearch();
    const uids = (await boat.next(2)).map((xml) => attributes(xml, "uid", "type"));
    expect(uids).toContainEqual([textOf(raised[2], "@uid"), "b-a-o-can"]);
  });

  test("with no place at all, the screen says why ATAK hears nothing", async () => {
    await using boat = await atak();
    boat.main.accept(burstAt(1, distressHex(1)));
    expect(boat.warnings()).toEqual([expect.stringContaining("until this case knows its own")]);
  });
});

describe.skipIf(lacksTool("openssl"))("a TAK Server", () => {
  /** An authority, and a server's and a client's certificates as a TAK Server's own scripts name them. */
  function certificates() {
    const cwd = scratch();
    const key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
    const commands = [
      ...["ca", "other"].map((name) => `req -x509 ${key} -subj /CN=${name} -keyout ${name}.key -out ${name}.pem`),
      ...["takserver", "boat"].map(
        (name) => `req -x509 ${key} -subj /CN=${name} -CA ca.pem -CAkey ca.key -keyout ${name}.key -out ${name}.pem`,
      ),
      "pkcs12 -export -in boat.pem -inkey boat.key -out boat.p12 -passout pass:atakatak",
    ];
    for (const command of commands) expect(Bun.spawnSync(["openssl", ...command.split(" ")], { cwd }).exitCode).toBe(0);
    const read = (name) => readFileSync(join(cwd, name));
    writeFileSync(join(cwd, "both.pem"), Buffer.concat([read("boat.pem"), read("boat.key")]));
    return { read, path: (name) => join(cwd, name) };
  }

  async function takCase(certificate, authority = "ca.pem", takPassword = null) {
    const { read, path } = certificates();
    const links = [];
    const options = { ca: read("ca.pem"), cert: read("takserver.pem"), key: read("takserver.key"), requestCert: true };
    const server = createServer(options, (socket) => {
      const link = { socket, text: "" };
      links.push(link);
      socket.on("data", (data) => (link.text += data)).on("error", () => {});
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    const settings = {
      takServer: loopback(server.address()),
      takCaPath: path(authority),
      takCertificatePath: path(certificate),
      takPassword,
    };
    return { links, ...(await caseWith(settings, {}, () => server.close())) };
  }

  test.each(["boat.p12", "both.pem"])(
    "reached with %s, is told again after a break, and of a search that ended in it",
    async (file) => {
      await using boat = await takCase(file);
      boat.main.accept(burstAt(1, distressHex(1, 51, -1)));
      await until(() => boat.links[0]?.text.includes("b-a-o-tbl"));
      boat.links[0].socket.destroy();
      await until(() => boat.links[1]?.text.includes("b-a-o-tbl"));
      boat.links[1].socket.destroy();
      boat.main.startSearch();
      await until(() => boat.links[2]?.text.includes("b-a-o-can"));
      expect(boat.links[2].text).not.toContain("b-a-o-tbl");
      expect(boat.warnings()).toEqual([]);
    },
  );

  test("one that repeats a uid's first emergency is given a sharper or a moved one, and no needless one", async () => {
    await using boat = await takCase("both.pem");
    const events = () => boat.links[0]?.text.match(/<event.*?<\/event>/gs) ?? [];
    const repeated = new Map();
    const raisedAt = [];
    const fine = (lat) => distressHex(1, lat, -1.1);
    const bursts = [{ ...burstAt(1, fine(51.1).slice(0, 28)), complete: false }];
    bursts.push(...[51.1, 51.101, 51.11].map((lat, at) => burstAt(51 + 50 * at, fine(lat))));
    for (const [at, burst] of bursts.entries()) {
      boat.main.accept(burst);
      await until(() => events().filter((xml) => xml.includes('type="a-n-G" how')).length > at);
    }
    for (const xml of events()) {
      const [, uid, type, lat] = /uid="(.*?)" type="(.*?)".*? lat="(.*?)"/.exec(xml);
      if (type === "b-a-o-can") repeated.delete(uid);
      if (type === "b-a-o-tbl" && !repeated.has(uid)) repeated.set(uid, raisedAt.push(Number(lat)));
    }
    expect(raisedAt).toEqual([51, 51.1, 51.11]);
  });

  test.each([
    ["another authority's server", ["both.pem", "other.pem"]],
    ["a wrong password", ["boat.p12", "ca.pem", "wrong one"]],
    ["a missing file", ["none.p12"]],
    ["a truststore for an authority", ["boat.p12", "boat.p12"]],
  ])("%s gives a warning, and nothing is sent", async (_, setting) => {
    await using boat = await takCase(...setting);
    boat.main.accept(burstAt(1, distressHex(1, 51, -1)));
    await until(() => boat.warnings().length > 0);
    expect(boat.warnings()).toEqual([expect.stringMatching(/^TAK Server: /)]);
    expect(boat.warnings()[0]).not.toContain("wrong one");
    expect(boat.links.map(({ text }) => text).join("")).toBe("");
  });
});

/** A case that makes requests of a server, which answers each with the next of `statuses` and then with 200. */
async function requesting(settingsFor, statuses = [], options = {}) {
  const requests = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      requests.push({ url: new URL(request.url), body: await request.text(), atMs: performance.now() });
      const status = statuses.shift() ?? 200;
      return status instanceof Response ? status : new Response("", { status });
    },
  });
  return { requests, ...(await caseWith(settingsFor(server.url.href), options, () => server.stop(true))) };
}

test("CalTopo gets each fine position as it is heard, and never the station's, a coarse or an earlier one", async () => {
  await using boat = await requesting((url) => ({ calTopoUrl: url, calTopoKey: "se/cret", position: HERE }), [403]);
  const fine = distressHex(1, 51.1, -1.1);
  boat.main.accept(burstAt(1, distressHex(2)));
  boat.main.accept(homerAtHz(121_500_000, 2, "on"));
  boat.main.accept({ ...burstAt(3, fine.slice(0, 28)), complete: false });
  const { hexId } = boat.main.accept(burstAt(53, fine));
  await until(() => boat.warnings().length > 0);
  expect(boat.warnings()).toEqual(["CalTopo: the server answered 403. Check the setting."]);
  boat.main.accept(burstAt(103, distressHex(1)));
  boat.main.accept(burstAt(153, distressHex(1, 51.2, -1.1)));
  await until(() => boat.warnings().length === 0);
  expect(boat.requests.map(({ url }) => url.pathname + url.search).sort()).toEqual(
    ["1", hexId].flatMap((id) =>
      ["51.100000", "51.200000"].map(
        (lat) => `/api/v1/position/report/se%2Fcret?id=DISTRESS_${id}&lat=${lat}&lng=-1.100000`,
      ),
    ),
  );
});

test("each search numbers CalTopo's call signs from 1, and a beacon keeps its own", async () => {
  await using boat = await requesting((url) => ({ calTopoUrl: url, calTopoKey: "key" }));
  const [one, other] = [1, 2, 1].map((serial, at) => boat.main.accept(burstAt(50 * at, distressHex(serial, 51, -1))));
  expect(boat.station.status().callSigns).toEqual({ DISTRESS_1: one.hexId, DISTRESS_2: other.hexId });
  boat.main.startSearch();
  boat.main.accept(burstAt(200, distressHex(2, 51, -1)));
  expect(boat.station.status().callSigns).toEqual({ DISTRESS_1: other.hexId });
});

test("Mattermost is sent the priority that it takes", async () => {
  await using boat = await requesting((url) => ({ webhookUrl: `${url}hooks/${"k7".repeat(13)}` }));
  boat.main.accept(burstAt(1, distressHex(1)));
  await until(() => boat.requests.length > 0);
  expect(JSON.parse(boat.requests[0].body).priority).toEqual({ priority: "urgent" });
});

test("a webhook that asks for a wait is left alone for that long, even with news", async () => {
  const busy = new Response("", { status: 429, headers: { "Retry-After": "1" } });
  await using boat = await requesting((url) => ({ webhookUrl: url }), [busy]);
  boat.main.accept(burstAt(1, distressHex(1)));
  await until(() => boat.warnings().length > 0);
  expect(boat.warnings()).toEqual(["Webhook: the server asks for a wait of 1 s."]);
  boat.main.accept(burstAt(2, distressHex(2)));
  await until(() => boat.requests.length === 3);
  expect(boat.requests[1].atMs - boat.requests[0].atMs).toBeGreaterThan(990);
});

test.skipIf(lacksTool("ntfy"))(
  "the real ntfy gives a distress its top priority, and a test its usual one",
  async () => {
    const probe = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response() });
    const { host, href } = probe.url;
    await probe.stop(true);
    await using ntfy = Bun.spawn(["ntfy", "serve", "--listen-http", host], { stderr: "ignore" });
    const posted = () => fetch(`${href}alerts/json?poll=1`).then((answer) => answer.text());
    await until(() =>
      posted().then(
        () => ntfy.exitCode === null,
        () => false,
      ),
    );
    await using boat = await caseWith({ webhookUrl: `${href}alerts`, webhookFormat: "text" });
    for (const report of [burstAt(1, distressHex(1)), burstAt(2)]) boat.main.accept(report);
    await until(async () => Bun.JSONL.parse(await posted()).length === 2);
    expect(Bun.JSONL.parse(await posted())).toMatchObject([
      { title: "DISTRESS ALERT (406 MHz)", priority: 5 },
      { title: expect.stringContaining("TEST"), priority: 3 },
    ]);
  },
);

test("a webhook is posted what is news, and again after a failure", async () => {
  await using boat = await requesting((url) => ({ webhookUrl: `${url}secret` }), [500]);
  const hear = async (t, hex, count) => {
    boat.main.accept(burstAt(t, hex));
    await until(() => boat.requests.length >= count && boat.warnings().length === 0);
  };
  await hear(1, distressHex(1), 2);
  await hear(51, distressHex(1), 2);
  await hear(101, distressHex(1, 51, -1), 3);
  await hear(151, distressHex(1, 51.1, -1), 3);
  await hear(451, distressHex(1, 51.2, -1), 4);
  const bodies = boat.requests.map(({ body }) => JSON.parse(body));
  expect(bodies.map(({ position }) => position?.lat)).toEqual([undefined, undefined, 51, 51.2]);
  expect(bodies[0]).toMatchObject({ title: "DISTRESS ALERT (406 MHz)", category: "distress", origin: "real" });
  expect(bodies[0].priority).toBe(8);
});

test("what a webhook has not taken is posted after a restart, and only once", async () => {
  const path = join(scratch(), "log.db");
  const [taken, refused] = [[], []];
  let list = refused;
  await using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: async (request) =>
      new Response("", { status: list.push(await request.json()) && list === taken ? 200 : 500 }),
  });
  const settings = { ...DEFAULT_SETTINGS, webhookUrl: server.url.href };
  const start = () => caseWith(settings, { log: new Log(path), settings });
  {
    await using boat = await start();
    boat.main.accept(burstAt(1, distressHex(1, 51, -1)));
    await until(() => boat.warnings().length > 0);
  }
  list = taken;
  await using boat = await start();
  await until(() => boat.main.log.recall("webhook queue").length === 0);
  expect(taken).toEqual([refused[0]]);
});

test("a webhook's text says that a drill is one, and a dead server's warning holds no key", async () => {
  await using drill = await requesting((url) => ({ webhookUrl: url, webhookFormat: "text" }), [], { drill: true });
  drill.main.accept(burstAt(1, distressHex(1, 51, -1)));
  await until(() => drill.requests.length > 0);
  expect(drill.requests[0].body).toStartWith("DRILL - NOT A REAL ALERT");
  const gone = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response() });
  const webhookUrl = `${gone.url.href}secret`;
  await gone.stop(true);
  await using boat = await caseWith({ webhookUrl });
  boat.main.accept(burstAt(1));
  await until(() => boat.warnings().length > 0);
  expect(boat.warnings()[0]).toMatch(/^Webhook: the server cannot be reached \(\w+\)\.$/);
});

describe("Signal K", () => {
  /** As the real server does, it drops a delta that has no right token, and says nothing. */
  async function plotter(signalKToken) {
    const values = [];
    const server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: (request) => void server.upgrade(request, { data: request.headers.get("Authorization") }),
      websocket: {
        message(socket, text) {
          const { updates } = JSON.parse(text);
          if (!updates || socket.data !== "Bearer right") return;
          values.push(...updates[0].values);
          socket.send(text);
        },
      },
    });
    return {
      values,
      ...(await caseWith(
        { signalK: loopback(server), signalKToken, position: HERE },
        {},
        () => void server.stop(true),
      )),
    };
  }

  test("a real distress with a position is raised once, and cleared when the search ends", async () => {
    await using boat = await plotter("right");
    for (const report of [burstAt(1), burstAt(2, distressHex(2)), homerAtHz(121_500_000, 3, "on")])
      boat.main.accept(report);
    const { hexId } = boat.main.accept(burstAt(4, distressHex(1, 51, -1)));
    await until(() => boat.values.length > 0);
    boat.main.accept(burstAt(54, distressHex(1, 51, -1)));
    boat.main.startSearch();
    const path = `notifications.mob.${hexId}`;
    await until(() => boat.values.some((each) => each.path === path && each.value === null));
    expect(boat.values.filter(({ value }) => value)).toMatchObject([
      { path, value: { state: "emergency", position: { latitude: 51, longitude: -1 } } },
    ]);
  });

  test("a distress that the server drops in silence is warned of", async () => {
    await using boat = await plotter("wrong");
    boat.main.accept(burstAt(4, distressHex(1, 51, -1)));
    await until(() => boat.warnings().length > 0);
    expect(boat.warnings()).toEqual(["Signal K: the server did not take a distress. Check signalk_token."]);
  });
});
