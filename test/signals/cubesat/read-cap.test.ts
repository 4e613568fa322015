import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { isInArea } from "../../../src/bulletins/standing.ts";
import { UserError } from "../../../src/common/errors.ts";
import { headlineOf, utcMsOf } from "../../../src/signals/cubesat/bulletin/bulletin.ts";
import { readCap } from "../../../src/signals/cubesat/bulletin/read-cap.ts";
import { capXml } from "../../support/cubesat.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { readJsonLines } from "../../support/safet.ts";

const read = (xml, encoding) => readCap(Buffer.from(xml, encoding))[0];
const headed = (headline) => capXml({ info: `<headline>${headline}</headline>` });
const PLAIN = capXml();

test.skipIf(lacksShared("cubesat"))("real agencies' files are read as their index has them", () => {
  const listed = readJsonLines(sharedPath("cubesat/index.jsonl")).filter(({ answer }) => answer.info);
  expect(listed.length).toBeGreaterThan(18);
  for (const { file, answer } of listed) {
    const { identifier, sender, sent, status, msgType, references, info } = answer;
    const bulletin = read(readFileSync(sharedPath(`cubesat/${file}`)));
    const parts = info.map(({ event, headline, severity, expires }) => ({ event, headline, severity, expires }));
    expect(bulletin).toMatchObject({ identifier, sender, sent, status, msgType, info: parts });
    expect(bulletin.references.map((each) => Object.values(each).join())).toEqual(references);
    expect(
      bulletin.info.map(({ areas }) => areas.flatMap(({ polygons }) => polygons.map(([ring]) => ring.length))),
    ).toEqual(info.map(({ polygon_points }) => polygon_points.filter((count) => count > 3)));
  }
});

test.each([
  ["a mark and blank lines first", `\ufeff\r\n\r\n${PLAIN}`],
  ["a teleprinter heading and ending", `XOUS54 KWBC 260915\nCAPLCH\n${PLAIN}\nNNNN`],
  ["version 1.1", PLAIN.replace("1.2", "1.1")],
  ["no namespace", PLAIN.replace(/ xmlns=".*"/, "")],
  ["prefixes", PLAIN.replace(/<(\/?)(?=\w)/g, "<$1cap:").replace("xmlns", "xmlns:cap")],
  ["an envelope", `<feed xmlns="http://www.w3.org/2005/Atom"><entry>${PLAIN.replace(/<\?.*/, "")}</entry></feed>`],
  ["padded words in the wrong case", PLAIN.replace("Actual", "\n ACTUAL ").replace(">Alert", ">alert")],
  ["CDATA and a comment", PLAIN.replace("River rising", "<![CDATA[River]]><!-- x --> rising")],
  [
    "empty elements",
    PLAIN.replace("<event>", "<severity/><expires></expires>$&").replace("<scope>", "<references/>$&"),
  ],
])("%s changes nothing", (_, xml) => expect(read(xml)).toEqual(read(PLAIN)));

test("the encoding is the file's own, or the declared one unless the file is plainly UTF-8", () => {
  const declaring = (encoding, headline) => headed(headline).replace("UTF-8", encoding);
  expect(read(`\ufeff${headed("Côte")}`, "utf16le").headline).toBe("Côte");
  expect(read(headed("Côte").replace(' encoding="UTF-8"', ""), "latin1").headline).toBe("Côte");
  expect(read(headed("Côte"), "latin1").headline).toBe("C\ufffdte");
  expect(read(declaring("ISO-8859-1", "Côte")).headline).toBe("Côte");
  expect(read(declaring("windows-1251", "\xc1\xf3\xf0\xff"), "latin1").headline).toBe("Буря");
  expect(read(declaring("Shift_JIS", "\x92\xc3\x94\x67"), "latin1").headline).toBe("津波");
});

test("text keeps its stray ampersands and its markup, and loses what would command a terminal", () => {
  expect(read(headed("Wind & rain&nbsp;R&D &lt;b&gt;&#27;[2J&#x202e;")).headline).toBe("Wind & rain&nbsp;R&D <b>[2J");
  expect(read(capXml({ info: "<description>a&lt;br /&gt;b</description>" })).info[0].description).toBe("a\nb");
});

test.each([
  ["", "it is empty"],
  ["hello", "it is not XML"],
  [PLAIN.slice(0, -30), "broken or cut short"],
  [PLAIN.replace("</event>", "</evnt>"), "near line 9"],
  [PLAIN.replace("<alert", '<!DOCTYPE alert [<!ENTITY a "b">]>$&'), "DTD"],
  [PLAIN.replace("<alert", '<!DOCTYPE alert SYSTEM "cap.dtd">$&'), "DTD"],
  ["<!doctype html><html><br></html>", "DTD"],
  [PLAIN.replace("emergency:cap", "other"), "no alert in CAP 1.1 or 1.2"],
  ["<rss><channel/></rss>", "list of links"],
  [capXml({ identifier: " " }), "no <identifier>"],
  [PLAIN + " ".repeat(2 ** 20), "limit of 1 MiB"],
  [headed("<a/>".repeat(60_000)), "limit of 50000 tags"],
])("bad input %# is refused with its cause", (xml, cause) => expect(() => read(xml)).toThrow(cause));

test("damage gives a bulletin or a refusal, and never a crash", () => {
  const whole = capXml({
    references: "a,b,c",
    info: "<area><polygon>1,1 1,2 2,2 1,1</polygon><circle>1,1 5</circle></area>",
  });
  const pieces = fc.constantFrom("<", ">", "&", ",", " ", "\0", "&#x110000;", "<![CDATA[", "<x:y>", "1e999", "");
  const property = fc.property(fc.nat(whole.length), fc.nat(6), pieces, (at, length, piece) => {
    try {
      isInArea(read(whole.slice(0, at) + piece + whole.slice(at + length)).info, { lat: 1, lon: 1 });
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test.each([
  ["s,A,2026-01-31T12:00:00Z\n   s,B,2026-01-31T12:00:00+01:00", "s A;s B"],
  ["s, A, 2026-01-31T12:00:00Z, s, B, 2026-01-31T12:00:00Z", "s A;s B"],
  ["Met Office,A 1,2026-01-31T12:00:00Z", "Met Office A 1"],
  ["s,A s,B", "s A;s B"],
  ["A B", "met@example.org A;met@example.org B"],
])("the references %p", (references, named) => {
  expect(
    read(capXml({ references }))
      .references.map(({ sender, identifier }) => `${sender} ${identifier}`)
      .join(";"),
  ).toBe(named);
});

test.each([
  ["2026-01-31T12:00:00-00:00", "2026-01-31T12:00:00.000Z"],
  ["2026-01-31T12:00:00.5+0530", "2026-01-31T06:30:00.500Z"],
  ["2026-01-31 12:00+01", "2026-01-31T11:00:00.000Z"],
  ["2026-01-31T24:00:00Z", "2026-02-01T00:00:00.000Z"],
  ["2569-01-31T12:00:00+07:00", "2026-01-31T05:00:00.000Z"],
  ["2026-01-31T12:00:00", null],
  ["01/02/2026", null],
])("the time %s", (text, utc) => expect(utcMsOf(text)).toBe(utc && Date.parse(utc)));

test("the language is the reader's, then English, then the first", () => {
  const headline = (tags, wanted) =>
    headlineOf(
      read(capXml({ info: tags.map((tag) => `<language>${tag}</language><event>${tag}</event>`) })).info,
      wanted,
    );
  expect(headline(["zh-mo", "pt-PT", "en-US"], ["de", "pt_BR"])).toBe("pt-PT");
  expect(headline(["sr", "sr-Latn"], ["sr-latn"])).toBe("sr-Latn");
  expect(headline(["fr-FR", "en-GB"], ["de"])).toBe("en-GB");
  expect(headline(["th-TH", "lo"], ["de"])).toBe("th-TH");
});

describe("an area", () => {
  const polygon = (text) => `<polygon>${text}</polygon>`;
  const SQUARE = polygon("50,0 50,2 52,2 52,0 50,0");
  const CODE = "<geocode><valueName>EMMA_ID</valueName><value>FR001</value></geocode>";
  const HOLE =
    "<geocode><valueName>EXCLUDE_POLYGON</valueName><value>50.5,0.5 50.5,1.5 51.5,1.5 51.5,0.5</value></geocode>";
  const verdicts = (shapes, ...places) => {
    const { info } = read(capXml({ info: `<area>${shapes}</area>` }));
    return places.map(([lat, lon]) => isInArea(info, { lat, lon }));
  };

  test.each([
    [SQUARE + CODE, [51, 1], [51, 3]],
    [polygon("\n+50,0, 50, 2\t52,2,0  52.,.0 "), [51, 1], [49, 1]],
    [SQUARE + HOLE, [50.2, 1], [51, 1]],
    [polygon("-10,179 -10,-179 -12,-179 -12,179 -10,179"), [-11, -179.5], [-11, 0]],
    [polygon("-10,-181 -10,-179 -12,-179 -12,-181 -10,-181"), [-11, 179.5], [-11, 178]],
    [polygon("60,-180 60,180 90,180 90,-180 60,-180"), [70, 10], [50, 10]],
    [polygon("99,9 101,9 101,7 99,7 99,9"), [8, 100], [8, 98]],
    ["<circle>60,179.9 20.5</circle>", [60, -179.8], [60.2, 179.9]],
  ])("%p holds %j and not %j", (shapes, inside, outside) =>
    expect(verdicts(shapes, inside, outside)).toEqual([true, false]),
  );

  test.each([
    CODE,
    "<polygon/>",
    "<circle>51,1 0</circle>",
    "<circle>51,1</circle>",
    "<circle>51,5,1,5 9</circle>",
    polygon("50,0 51,1 50,0"),
    polygon("50,0 50,2 95,2 52,0 50,0"),
    SQUARE + polygon("north of the river"),
    `${SQUARE}</area><area>${CODE}`,
  ])("%p never says that a place is outside", (shapes) => expect(verdicts(shapes, [0, 0])).toEqual([null]));
});
