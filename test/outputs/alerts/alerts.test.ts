import { describe, expect, test } from "bun:test";
import { EXPORTS } from "../../../src/outputs/formats.ts";
import { readSentences } from "../../../src/signals/ais/message/nmea.ts";
import { sealFgb } from "../../../src/signals/sarsat/fgb/message/encode.ts";
import { encodeSgb } from "../../../src/signals/sarsat/sgb/message/encode.ts";
import { CANCELLATION_HEX, ELT_DT_HEX } from "../../support/elt-dt.ts";
import { lacksShared, lacksTool } from "../../support/needs.ts";
import {
  aisAt,
  burstAt,
  distressHex,
  handClock,
  homerAtHz,
  logbookWith,
  NASA_HEX,
  POWER_ON_UTC_MS,
} from "../../support/reports.ts";
import { textOf, validate } from "../../support/xml.ts";

const write = (format, { log }, nowUtcMs = null) =>
  [...EXPORTS[format].write({ log, filter: {}, station: "Boat 2", nowUtcMs })].join("");

test("the text alert is in a rescue centre's order, distress first", () => {
  const text = write("text", logbookWith([burstAt(4, distressHex(7, -33.5, 151.25)), burstAt(9)]));
  const [first, second] = text.trim().split("\n\n");
  expect(first.split("\n").map((line) => line.split(":")[0])).toEqual([
    "DISTRESS ALERT (406 MHz)",
    "Hex ID",
    "Time",
    "Frequency",
    "Country",
    "Beacon",
    "Emergency code",
    "Position",
    "Resolution",
    "Position source",
    "Homing",
    "Raw hex",
    "Reporting station",
  ]);
  expect(first).toContain("Position: 33°30.000′S 151°15.000′E");
  expect(second).toStartWith("TEST - NOT A DISTRESS");
  expect(second).toContain(NASA_HEX);
});

test("with no UTC, the text says so and CAP is refused rather than dated", () => {
  const logbook = logbookWith([burstAt(4)], { clock: handClock({ powerOnUtcMs: null }) });
  expect(write("text", logbook)).toContain("Time: time not set (4 s after power-on");
  expect(() => write("cap", logbook)).toThrow("The time is not set");
  expect(write("cap", logbook, POWER_ON_UTC_MS)).toContain("Heard while the time was not set");
});

describe("an emergency code that a weak burst withholds", () => {
  const SINKING = "FFFE2F4E3469ACB8E1A68DCDCDB6";
  const weakAt = (t) => burstAt(t, `${SINKING.slice(0, 26)}80`, { complete: false, withheld: true });
  const weakOnes = Array.from({ length: 20 }, (_, n) => weakAt(54 + 50 * n));

  test.each(["text", "cap"])("stays as the last sure burst gave it, in %s", (format) => {
    const logbook = logbookWith([weakAt(1), burstAt(4, SINKING), ...weakOnes]);
    expect(write(format, logbook)).toMatch(/Emergency code: sinking/);
    expect(logbook.picture(null).beacons[0].clearer.hex).toBe(SINKING);
  });

  test("is dated by that burst", () => {
    const text = write("text", logbookWith([burstAt(4, SINKING), ...weakOnes]));
    expect(text).toContain("Last heard clearly: 2026-01-31 12:00:04 UTC");
  });

  test("is not taken from an earlier activation", () => {
    const text = write("text", logbookWith([burstAt(4, SINKING), weakAt(3 * 3600)]));
    expect(text).toContain("Emergency code: not heard clearly");
  });
});

const AT_SEA = { position: () => ({ lat: 50.5, lon: -1.25 }) };

test.each([
  ["a distress with no position", burstAt(4, distressHex(7)), "DISTRESS ALERT (406 MHz)"],
  ["a homer", homerAtHz(121_500_000, 4, "on"), "DISTRESS HOMER HEARD (121.5 MHz homer)"],
  ["a training homer", homerAtHz(121_650_000, 4, "on"), "TRAINING BEACON - NOT A REAL ALERT (121.65 MHz homer)"],
])("%s is told as heard from the station's place, which is no area of the alert", (_, report, headline) => {
  const logbook = logbookWith([report], AT_SEA);
  const lines = write("text", logbook).split("\n");
  expect(lines[0]).toBe(headline);
  expect(lines).toContain("Position: none sent");
  expect(lines).toContain(`Signal there: ${Math.round(report.cn0DbHz)} dB-Hz`);
  expect(lines.find((line) => line.includes("50°30.000′N"))).toMatch(/^Heard from: .* not the beacon$/);
  expect(write("cap", logbook)).toContain("<value>50.500000,-1.250000</value>");
  expect(write("cap", logbook)).not.toContain("<area>");
});

test("a homer that was carried into a search is in that search's alert", () => {
  const logbook = logbookWith([
    homerAtHz(121_500_000, 4, "on"),
    homerAtHz(121_650_000, 5, "on"),
    homerAtHz(121_650_000, 6, "off"),
  ]);
  logbook.startSearch();
  const source = { log: logbook.log, filter: { search: logbook.log.currentSearch }, station: "x", nowUtcMs: null };
  expect([...EXPORTS.text.write(source)].join("").match(/\(.* homer\)/g)).toEqual(["(121.5 MHz homer)"]);
});

test("a ship security alert is headed as one", () => {
  const text = write("text", logbookWith([burstAt(4, sealFgb(distressHex(7, 50, 10).replace(/(?<=^.{9})./, "C")))]));
  expect(text).toStartWith("SHIP SECURITY ALERT (406 MHz)");
  expect(text).toContain("Do not call the ship");
});

test("a second-generation beacon's alert has how and when it was activated, and its altitude", () => {
  const text = write("text", logbookWith([burstAt(4, encodeSgb({ countryCode: 366, serial: 7, lat: 10, lon: 20 }))]));
  for (const label of ["Activated", "Time since activation", "Altitude", "Battery"])
    expect(text).toContain(`\n${label}: `);
});

describe.skipIf(lacksTool("xmllint") || lacksShared("schemas"))("CAP", () => {
  function cap(logbook) {
    const xml = write("cap", logbook);
    expect(validate(xml, "cap12.xsd")).toBe("- validates");
    const names = ["sender", "identifier", "sent", "status", "msgType", "references", "circle", "headline"];
    return Object.fromEntries(names.map((name) => [name, textOf(xml, name)]));
  }
  const reference = ({ sender, identifier, sent }) => `${sender},${identifier},${sent}`;

  test("a repeat changes nothing, and each move updates the first alert", () => {
    const logbook = logbookWith([burstAt(4, distressHex(7, 50, 10))]);
    const first = cap(logbook);
    expect(first).toMatchObject({
      status: "Actual",
      msgType: "Alert",
      sent: "2026-01-31T12:00:04-00:00",
      sender: "Boat_2",
    });
    logbook.accept(burstAt(54, distressHex(7, 50, 10)));
    expect(cap(logbook)).toEqual(first);
    for (const lat of [50.1, 50.2]) logbook.accept(burstAt(3 * lat, distressHex(7, lat, 10)));
    expect(cap(logbook)).toMatchObject({
      msgType: "Update",
      references: reference(first),
      circle: "50.200000,10.000000 0.074",
    });
  });

  test("a cancellation refers to the first alert, and a later distress is a new one", () => {
    const logbook = logbookWith([burstAt(0, ELT_DT_HEX)]);
    const first = cap(logbook);
    logbook.accept(burstAt(10, CANCELLATION_HEX));
    expect(cap(logbook)).toMatchObject({ msgType: "Cancel", references: reference(first) });
    logbook.accept(burstAt(99, ELT_DT_HEX));
    expect(cap(logbook)).toMatchObject({ msgType: "Alert", references: "" });
  });

  test("a homer's end updates its alert", () => {
    const logbook = logbookWith([homerAtHz(121_500_000, 4, "on")], AT_SEA);
    const first = cap(logbook);
    expect(first).toMatchObject({ status: "Actual", msgType: "Alert", circle: "" });
    logbook.accept(homerAtHz(121_500_000, 60, "off"));
    expect(cap(logbook)).toMatchObject({ msgType: "Update", references: reference(first) });
  });

  test("tests are Test, and a drill is an Exercise even when its message is a distress", () => {
    const sart = readSentences("!AIVDM,1,1,,A,1>MA2GOP000jHb@LBhAtsOwt1P00,0*72");
    expect([burstAt(0), aisAt(0, sart)].map((report) => cap(logbookWith([report])).status)).toEqual(["Test", "Test"]);
    const drill = logbookWith([burstAt(0, distressHex(7, 50, 10))], { drill: true });
    expect(cap(drill)).toMatchObject({ status: "Exercise", headline: expect.stringContaining("NOT A REAL ALERT") });
    expect(write("text", drill)).not.toContain("DISTRESS ALERT");
  });
});
