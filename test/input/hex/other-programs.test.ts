import { expect, test } from "bun:test";
import { readMixedList } from "../../../src/input/hex/mixed-input.ts";
import { writeSentences } from "../../../src/signals/ais/message/nmea.ts";
import { say } from "../../../src/words/say.ts";

const location = (lat, lon) => `<location latitude="${lat}" longitude="${lon}" />`;
const xml = (kind, body) => `<?xml version="1.0" ?>\n<topMessage>\n<header dest="2271" orig="2270" />
  <message><${kind}><header><siteId>7</siteId><beacon>2E1C010002FFBFF</beacon></header>\n${body}</${kind}></message>\n</topMessage>`;
const DOPPLER = `<elemental><dopplerA probability="59">${location(-2.5, 110)}</dopplerA><dopplerB>${location(-3, 101)}</dopplerB></elemental>`;
const RESOLVED = `<composite>${location(48.5, -4.5)}</composite><elemental><side>A</side>${location(48, -4)}</elemental>`;
const placesOf = ({ alert }) => alert.positions.map(({ kind, lat, probability }) => [kind, lat, probability]);

test.each([
  ["alone", (text) => text],
  ["inside a SIT", (text) => `/00003 00000/2270/26 229 0923\n/147/2271/01\n${text}\n/LASSIT\n/ENDMSG`],
  ["quoted in a mail", (text) => `Hello,\n${text.replace(/^/gm, "> ")}\nRegards`],
  ["double spaced", (text) => text.replaceAll("\n", "\r\n\r\n")],
  ["on one line", (text) => text.replaceAll("\n", "")],
])("a centre's XML alerts, %s", (_, wrapped) => {
  const alerts = [
    xml("incidentAlertMessage", DOPPLER),
    xml("resolvedAlertMessage", RESOLVED),
    xml("unlocatedAlertMessage", ""),
  ];
  expect(readMixedList(alerts.map(wrapped).join("\n")).map(placesOf)).toEqual([
    [
      ["Doppler A", -2.5, 0.59],
      ["Doppler B", -3, null],
    ],
    [["reference", 48.5, null]],
    [],
  ]);
});

test("in XML, a place that cannot be read is named, and a cut alert is refused", () => {
  const [odd] = readMixedList(
    xml("incidentAlertMessage", `<doa>${location(98, 1)}</doa><vessel>${location(1, 1)}</vessel>`),
  );
  expect([odd.alert.positions, odd.alert.unread]).toEqual([[], ["doa: 98; 1", "vessel: 1; 1"]]);
  expect(say(readMixedList(xml("resolvedAlertMessage", RESOLVED).slice(0, -90))[0].error)).toContain("cut short");
});

test("other instruments' sentences, and another message's parts, may stand between the parts of one", () => {
  const text = (mmsi) =>
    Uint8Array.from(`00111000${mmsi.toString(2).padStart(30, "0")}00${"000001".repeat(70)}`, Number);
  const [one, other] = [970123456, 972000001].map((mmsi, at) => writeSentences(text(mmsi), "A", at).split("\n"));
  const noise = ["$GPGLL,4818.0000,N,00430.0000,W,102001,A,A*55", "10:20:01 $IIMTW,12.5,C*15", "$SDDBT,1.0,f,0.3,M,,"];
  const entries = readMixedList([noise[0], one[0], noise[1], other[0], one[1], noise[2], other[1]].join("\n"));
  expect(entries.map(({ line, ais }) => [line, ais?.mmsi])).toEqual([
    [2, "970123456"],
    [4, "972000001"],
  ]);
  expect(readMixedList([one[0], noise[0]].join("\n")).map(({ error }) => error.coded)).toEqual(["hex.badSentence"]);
});
