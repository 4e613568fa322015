import { expect, test } from "bun:test";
import { join } from "node:path";
import { addExpected } from "../../src/log/roll-calls.ts";
import { expectedBeacon, expectedHomer } from "../../src/signals/expected.ts";
import { NASA, openCase } from "../support/case.ts";
import { caseWith } from "../support/handing-off.ts";
import { takeBearings } from "../support/hunts.ts";
import { lacksShared, lacksTool } from "../support/needs.ts";
import { burstAt, distressHex, homerAt, logbookWith, NASA_ID } from "../support/reports.ts";
import { safet, scratch, until } from "../support/safet.ts";
import { textOf, validate } from "../support/xml.ts";

const TYPED = '=Zoë <b>&"]]> $& #-1\r\nPosition:\u001b0';
const NAME = '=Zoë <b>&"]]> $& #-1 Position: 0';
const named = (name, expected) => ({ ...expected, name });
const lacksXml = lacksTool("xmllint") || lacksShared("schemas");

test.skipIf(lacksXml)("each event is exported under its own search's name, which stays text", async () => {
  const db = join(scratch(), "log.db");
  const logbook = logbookWith([burstAt(1), homerAt(2, "on")], { path: db });
  addExpected(logbook.log, [named(TYPED, expectedBeacon(NASA_ID)), named("Old homer", expectedHomer(121.65e6))]);
  logbook.startSearch();
  addExpected(logbook.log, [named("Capsule", expectedBeacon(NASA_ID)), named("New homer", expectedHomer(121.65e6))]);
  logbook.accept(burstAt(60));
  const [kml, gpx, geojson, csv, cap, older, newer] = await Promise.all(
    ["kml", "gpx", "geojson", "csv", "cap --search 1", "text --search 1", "text --search 2"].map(
      async (words) => (await safet(["export", ...words.split(" "), "--db", db])).stdout,
    ),
  );
  expect(validate(kml, "ogckml22.xsd")).toBe("- validates");
  expect(textOf(kml.slice(kml.indexOf("<Placemark"), kml.indexOf("</Placemark>") + 12), "name")).toBe(
    `TEST ${NAME} (${NASA_ID})`,
  );
  for (const part of [`TEST Capsule (${NASA_ID})`, "Old homer: Homer start"]) expect(kml).toContain(part);
  expect(textOf(gpx, "name")).toBe(`TEST ${NAME} (${NASA_ID})`);
  expect(JSON.parse(geojson).features.map(({ properties }) => properties.listedAs)).toEqual([
    NAME,
    "Capsule",
    "Capsule",
  ]);
  expect(
    csv
      .trim()
      .split("\r\n")
      .map((row) => row.split(",").at(-2)),
  ).toEqual(["listedAs", `"'${NAME.replace('"', '""')}"`, "Old homer", "Capsule"]);
  expect(textOf(cap, "headline")).toEndWith(`${NAME} (${NASA_ID})`);
  expect(older).toContain(`Hex ID: ${NASA_ID}\nListed as: ${NAME}\nTime:`);
  expect(newer.match(/Listed as.*/g)).toEqual(["Listed as: Capsule", "Listed as: New homer"]);
});

test("the report names what was heard and hunted, and lists who never was", async () => {
  await using boat = openCase();
  addExpected(boat.log, [
    named("<b>Capsule", expectedBeacon(NASA.id)),
    named("Its homer", expectedHomer(121.65e6)),
    named("=Crew 4", expectedBeacon("970123456")),
    expectedHomer(243e6),
  ]);
  boat.burst(NASA.hex);
  boat.homer("on");
  await takeBearings(boat);
  await boat.post("/search/new");
  const page = await boat.text("/search/1/report");
  expect(page).toContain("Heard: 2 of 4 on the list. Never heard =Crew 4 (970123456) Never heard 243 MHz Record");
  for (const part of [`&lt;b&gt;Capsule (USA ${NASA.id})`, "Its homer (121.650 MHz)"]) expect(page).toContain(part);
  const csv = await boat.html("/search/1/report.csv");
  for (const part of [
    `,beacon,${NASA.id},<b>Capsule,`,
    ",homer,121.650,Its homer,",
    ",never heard,970123456,'=Crew 4,",
  ])
    expect(csv).toContain(part);
  expect(await boat.html("/history.kml")).toContain("ESTIMATE for Its homer (121.650 MHz)");
  expect(await boat.text("/search/2/report")).not.toMatch(/Roll call Heard|Its homer/);
});

test.skipIf(lacksTool("xmllint"))("each output gives the name beside the ID, and a withdrawal keeps it", async () => {
  const [events, requests, deltas] = [[], [], []];
  const socket = await Bun.udpSocket({ hostname: "127.0.0.1", socket: { data: (_, data) => events.push(`${data}`) } });
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      if (server.upgrade(request)) return;
      requests.push({ id: new URL(request.url).searchParams.get("id"), body: await request.text() });
      return new Response();
    },
    websocket: { message: (_, text) => void deltas.push(...(JSON.parse(text).updates?.[0].values ?? [])) },
  });
  const settings = {
    cot: { host: "127.0.0.1", port: socket.port },
    signalK: { host: "127.0.0.1", port: server.port },
    webhookUrl: server.url.href,
    calTopoUrl: server.url.href,
    calTopoKey: "key",
  };
  await using boat = await caseWith(settings, {}, () => void [socket.close(), server.stop(true)]);
  const report = burstAt(1, distressHex(1, 51, -1));
  const [{ hexId }] = logbookWith([report]).log.events({}, 1);
  addExpected(boat.main.log, [named(TYPED, expectedBeacon(hexId))]);
  boat.main.accept(report);
  await until(() => events.length >= 2 && requests.length >= 4 && deltas.length > 0);
  const callsign = `DISTRESS ${NAME} (${hexId})`;
  expect([textOf(events[0], "@uid"), textOf(events[0], "@callsign")]).toEqual([`safet-${hexId}`, callsign]);
  expect(requests.flatMap(({ id }) => id ?? []).sort()).toEqual([
    "DISTRESS_1",
    `DISTRESS_${hexId}`,
    `DISTRESS_NAMED__Zoë_b_1_Position_0`,
  ]);
  expect(JSON.parse(requests.find(({ body }) => body).body)).toMatchObject({ hexId, listedAs: NAME });
  expect(deltas[0].value).toMatchObject({
    message: `DISTRESS ALERT (406 MHz) ${NAME} (${hexId})`,
    data: { hexId, listedAs: NAME },
  });
  boat.main.startSearch();
  await until(() => events.length >= 3);
  expect(textOf(events[2], "remarks")).toContain(`It was: DISTRESS ALERT (406 MHz) ${NAME} (${hexId})`);
});
