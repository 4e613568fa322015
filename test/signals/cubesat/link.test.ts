import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { Random } from "../../../src/common/random.ts";
import { Assembler } from "../../../src/signals/cubesat/link/assembler.ts";
import { fragmentOf } from "../../../src/signals/cubesat/link/csp.ts";
import { frameBits, readHeader, readPacket } from "../../../src/signals/cubesat/link/frame.ts";
import { nearestCodeword, withParity } from "../../../src/signals/cubesat/link/reed-solomon.ts";
import { fragmentsOf, frameOf, randomPacket } from "../../support/cubesat.ts";

test("the parity is that of the real link", () => {
  expect(withParity(Uint8Array.of(1)).toHex()).toBe(
    "015b7f56101e0deb61a5082a3656ab207120ab56362a08a561eb0d1e10567f5b01",
  );
  const packet = randomPacket(new Random(1));
  expect([...frameBits(packet)]).toEqual(frameOf(packet));
});

test("16 wrong bytes are put right, and more are refused", () => {
  const cases = [fc.uint8Array({ minLength: 4, maxLength: 223, size: "max" }), fc.nat(24), fc.integer()];
  const property = fc.property(...cases, (data, count, seed) => {
    const [word, random, places] = [withParity(data), new Random(seed), new Set()];
    while (places.size < count) places.add(random.below(word.length));
    const heard = word.map((byte, n) => (places.has(n) ? byte ^ (1 + random.below(255)) : byte));
    expect(nearestCodeword(heard)).toEqual(count <= 16 ? word : null);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

describe("a frame", () => {
  const packet = randomPacket(new Random(2), 60);
  const read = (bits) => {
    const header = readHeader(Uint8Array.from(bits));
    return header && readPacket(Uint8Array.from(bits), header)?.packet.toHex();
  };

  test("survives three errors in its header, and need not be randomised", () => {
    expect(read(frameOf(packet).map((bit, n) => ([33, 45, 55].includes(n) ? 1 - bit : bit)))).toBe(packet.toHex());
    expect(read(frameOf(packet, { flags: 0x400 }))).toBe(packet.toHex());
  });

  test("that claims no parity, the wrong length, or a steady tone for a body gives no packet", () => {
    expect(read(frameOf(packet, { flags: 0x200 }))).toBeFalsy();
    expect(read([...frameOf(packet, { length: 94 }), ...new Array(16).fill(1)])).toBeFalsy();
    for (const flags of [0x400, 0x600]) {
      for (const bit of [0, 1]) expect(read(frameOf(Buffer.alloc(223), { flags }).fill(bit, 56))).toBeFalsy();
    }
  });
});

test("a CRC is checked in either byte order, and a fragment must lie within its message", () => {
  const data = (hex) => fragmentOf(Buffer.from(hex, "hex"))?.data.toString();
  const digits = Buffer.from("123456789").toHex();
  expect(data(`88a4a301${digits}e3069283`)).toBe("123456789");
  expect(data(`88a4a301${digits}839206e3`)).toBe("123456789");
  for (const bad of [
    `88a4a301${digits}e3069284`,
    `88a4a304${digits}`,
    `88a4a310${digits}0000000100000009`,
    "88a4a311",
  ]) {
    expect(data(bad)).toBeUndefined();
  }
});

describe("fragments", () => {
  /** Each word is a message's letter and a fragment's number, or a pause. A capital is on another port. */
  function assembled(script) {
    const whole = [];
    const assembler = new Assembler((message) => whole.push(Buffer.from(message).toString()));
    let t = 0;
    for (const word of script.split(" ")) {
      t += word === "..." ? 40 : 0.43;
      assembler.passTime(t);
      if (word === "...") continue;
      const fragment = fragmentsOf(Buffer.from([0, 1, 2].map((n) => word[0] + n).join("")), { size: 2 })[word[1]];
      assembler.add(word[0] < "a" ? "other" : "usual", fragmentOf(fragment), { t });
    }
    assembler.passTime(Infinity);
    return whole.join(" ");
  }

  test.each([
    ["a0 a1 a2 b0 b1 b2", "a0a1a2 b0b1b2"],
    ["a0 B0 a1 B1 a2 B2", "a0a1a2 B0B1B2"],
    ["a2 a0 a1", "a0a1a2"],
    ["a0 a1 a1 a2", "a0a1a2"],
    ["a0 a2 a0 a1 a2", "a0a1a2"],
    ["a1 a2 b0 b1 b2", "b0b1b2"],
    ["a0 a1 b1 b2", ""],
    ["a0 a2 b1 b2", ""],
    ["a0 a1 ... a2", ""],
  ])("%s make %p", (script, messages) => expect(assembled(script)).toBe(messages));

  test("are held for eight messages at most, and for none that is too long", () => {
    const whole = [];
    const assembler = new Assembler(({ length }) => whole.push(length));
    const add = (route, offset, bytes) =>
      assembler.add(route, { data: new Uint8Array(bytes), offset, messageBytes: 2 * bytes }, { t: 0 });
    for (let bytes = 1; bytes <= 9; bytes++) add("a", 0, bytes);
    for (const bytes of [2, 1]) add("a", bytes, bytes);
    for (const offset of [0, 200_000]) add("b", offset, 200_000);
    expect(whole).toEqual([4]);
  });
});
