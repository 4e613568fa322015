import { expect, test } from "bun:test";
import { hexToBits } from "../../../src/common/bits.ts";
import { readMixedArguments, readMixedList } from "../../../src/input/hex/mixed-input.ts";
import { encodeAisText } from "../../../src/signals/ais/message/encode.ts";
import { writeSentences } from "../../../src/signals/ais/message/nmea.ts";
import { english } from "../../support/english.ts";

const ID = "2E1C010002FFBFF";
const SART = "!AIVDM,1,1,,A,>>M;1IM<59B1@E=@,0*5E";
const TEXT = "MOB ACTIVE ".repeat(8).trim();
const TWO_PARTS = writeSentences(hexToBits(encodeAisText({ mmsi: "972000001", text: TEXT }).toHex()), "A", 3);

test("a list may mix AIS sentences with hex", () => {
  const text = [
    "Heard today",
    `12:00:01 ${SART},1769860800`,
    ID,
    TWO_PARTS,
    SART.replace("5E", "5F"),
    TWO_PARTS.split("\n")[0],
  ];
  expect(english(readMixedList(text.join("\r\n")))).toMatchObject([
    { line: 2, ais: { text: "SART TEST", nmea: SART } },
    { line: 3, message: { hexId: ID } },
    { line: 4, ais: { text: TEXT } },
    { line: 6, error: expect.stringMatching(/checksum/) },
    { line: 7, error: expect.stringMatching(/other parts/) },
  ]);
});

test("so may arguments", () => {
  expect(readMixedArguments(["2E1C0", "10002", "FFBFF", TWO_PARTS, SART])).toMatchObject([
    { message: { hexId: ID } },
    { ais: { mmsi: "972000001" } },
    { ais: { mmsi: "970113381" } },
  ]);
});
