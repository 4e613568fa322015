import { expect, test } from "bun:test";
import { readSentences } from "../../../src/signals/ais/message/nmea.ts";
import { say } from "../../../src/words/say.ts";
import { caseWith } from "../../support/handing-off.ts";
import { lacksTool } from "../../support/needs.ts";
import { aisAt, burstAt, distressHex, handClock, NASA_ID } from "../../support/reports.ts";
import { until } from "../../support/safet.ts";
import { textOf } from "../../support/xml.ts";

const SENTENCE = "!AIVDM,1,1,,A,1>MA2GOP000jHb@LBhAtsOwt1P00,0*72";

/** A case whose `output` goes to a loopback socket. */
async function caseSending(output, options = {}) {
  const datagrams = [];
  const socket = await Bun.udpSocket({
    hostname: "127.0.0.1",
    socket: { data: (_, data) => datagrams.push(`${data}`) },
  });
  return {
    datagrams,
    ...(await caseWith({ [output]: { host: "127.0.0.1", port: socket.port } }, options, () => socket.close())),
  };
}

test.skipIf(lacksTool("xmllint"))("only a real distress is an emergency on ATAK's map", async () => {
  await using real = await caseSending("cot");
  await using drill = await caseSending("cot", { drill: true });
  const distress = burstAt(1, distressHex(1, -33.5, 151.25));
  const relayed = { ...drill.station.real.logbook.accept(distress), drill: undefined, station: "other" };
  real.station.real.logbook.acceptRelayed([relayed]);
  for (const report of [burstAt(2, distressHex(2)), burstAt(3), distress]) real.station.real.logbook.accept(report);
  await until(() => real.datagrams.length >= 3 && drill.datagrams.length >= 1);
  const markers = [...real.datagrams, ...drill.datagrams].map((xml) =>
    ["@type", "@callsign", "@lat"].map((name) => textOf(xml, name)),
  );
  expect(markers).toEqual([
    ["a-n-G", `TEST ${NASA_ID}`, "38.998889"],
    ["b-a-o-tbl", `DISTRESS ${relayed.hexId}`, "-33.500000"],
    ["a-n-G", `DISTRESS ${relayed.hexId}`, "-33.500000"],
    ["a-n-G", `DRILL ${relayed.hexId}`, "-33.500000"],
  ]);
});

test("with no UTC the screen says why ATAK hears nothing", async () => {
  await using undated = await caseSending("cot", { clock: handClock({ powerOnUtcMs: null }) });
  undated.station.real.logbook.accept(burstAt(1));
  expect(undated.station.status().warnings.map((each) => say(each))).toEqual([
    expect.stringContaining("until the time is set"),
  ]);
});

test("a chart plotter gets each AIS sentence as a line, and none from a recording", async () => {
  await using plotter = await caseSending("nmea");
  plotter.station.real.logbook.accept(burstAt(1));
  const replayed = { ...readSentences(SENTENCE), nmea: "!AIVDM,replayed", replayed: true };
  plotter.station.real.logbook.accept(aisAt(1, replayed));
  plotter.station.real.logbook.accept(aisAt(2, readSentences(SENTENCE)));
  await until(() => plotter.datagrams.length > 0);
  expect(plotter.datagrams).toEqual([`${SENTENCE}\r\n`]);
});
