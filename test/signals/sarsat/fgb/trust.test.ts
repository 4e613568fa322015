import { expect, test } from "bun:test";
import { bitsToHex, hexToBits } from "../../../../src/common/bits.ts";
import { Random } from "../../../../src/common/random.ts";
import { trustOf } from "../../../../src/signals/sarsat/fgb/decoder/trust.ts";
import { sealFgb } from "../../../../src/signals/sarsat/fgb/message/encode.ts";
import { BchCode } from "../../../../src/signals/sarsat/shared/bch.ts";
import { SoftDecoder } from "../../../../src/signals/sarsat/shared/soft-decoder.ts";

const LONG = "FFFE2F970E00800127299B1E21F600657969";

const softOf = (hex) =>
  Float32Array.from(hexToBits(hex.padEnd(36, "0")), (bit, at) => (at < 4 * hex.length ? 40 * bit - 20 : 0));

/** Judges a message whose numbered bits arrived inverted, with this much confidence. */
function judgeFlipped(hex, bits, size) {
  const soft = softOf(hex);
  for (const bit of bits) soft[bit - 1] = -Math.sign(soft[bit - 1]) * size;
  return trustOf([{ soft, score: 0 }]).message;
}

test("doubtful bits are corrected beyond the codes' hard reach", () => {
  const message = judgeFlipped(LONG, [30, 41, 66, 70, 99, 110, 120, 140], 1);
  expect(message).toMatchObject({ hex: LONG, complete: true });
  expect(message.rawHex).not.toBe(LONG);
});

test("confident errors are corrected only while the checksum outweighs them", () => {
  expect(judgeFlipped(LONG, [40, 120], 20).hex).toBe(LONG);
  expect(judgeFlipped(LONG, [40, 80], 20).hex).toBe(LONG);
  expect(judgeFlipped(LONG, [40, 80, 120], 20).hex).toBe(LONG);
  expect(judgeFlipped(LONG, [40, 60, 80], 20)).toBeNull();
  expect(judgeFlipped(LONG, [115, 130], 20)).toMatchObject({ hex: LONG.slice(0, 28), complete: false });
});

test("random words behind a good sync word, of which BCH alone passes 4 %, are refused", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 500; trial++) {
    const size = random.uniform(3, 20);
    const noisy = () => random.pick([-size, size]) + Math.sqrt(2 * size) * random.gaussian();
    expect(
      trustOf([{ soft: softOf(LONG).map((value, at) => (at < 24 ? value : noisy())), score: 0 }]).message,
    ).toBeNull();
  }
});

test.each(["0", "F"])("a word of all %s is no message", (digit) => {
  expect(judgeFlipped("FFFE2F".padEnd(36, digit), [], 0)).toBeNull();
});

test("a self-test is not told from an alert without the sync word", () => {
  expect(trustOf([{ soft: softOf(LONG).fill(0, 0, 24), score: 0 }]).reason).toBe("sync word unclear");
});

test("two alignments that both give a codeword cancel, unless one is far likelier", () => {
  const rivals = (score) => [
    { soft: softOf(LONG), score: 0 },
    { soft: softOf("FFFE2F8C9DFE7018CCF024AD44F84ECA2A3C"), score },
  ];
  expect(trustOf(rivals(-2)).message).toBeNull();
  expect(trustOf(rivals(-12)).message.hex).toBe(LONG);
});

test("a rival that no beacon would send counts for a thirtieth", () => {
  // The rival differs in the numbered bit and its parity, and is 300 times less likely.
  const beside = (bit) => {
    const rival = hexToBits(LONG);
    rival[bit - 1] ^= 1;
    const sealed = hexToBits(sealFgb(bitsToHex(rival)));
    const apart = [...hexToBits(LONG).entries()].flatMap(([at, each]) => (each === sealed[at] ? [] : at + 1));
    return judgeFlipped(LONG, apart, -Math.log(300) / apart.length);
  };
  expect(beside(122).complete).toBe(false);
  expect(beside(108).hex).toBe(LONG);
  expect(beside(114).hex).toBe(LONG);
  expect(beside(64)).toBeNull();
  expect(beside(25).hex).toBe(LONG);
});

test("bits with no parity are given only if each is sure, and surer than any that was corrected", () => {
  const short = "FFFE2F4C972107FA007CEA520F50";
  const withheld = { hex: "FFFE2F4C972107FA007CEA520F40", complete: false, withheld: true };
  expect(judgeFlipped(short, [], 0)).toEqual({ hex: short, rawHex: short, complete: true });
  expect(judgeFlipped(short, [107, 111], 2)).toMatchObject(withheld);
  expect(judgeFlipped(short, [40], 20)).toMatchObject(withheld);
  expect(judgeFlipped(LONG, [108, 111, 115, 120, 125, 130, 135], 5)).toMatchObject({ hex: `${LONG.slice(0, 26)}C0` });
});

test("an orbitography message's second field is given if every bit is sure, or if it passes a check as it stands", () => {
  const coded = "FFFE2FCD115F14B187808685C44E5A5EC899";
  const uncoded = `${coded.slice(0, 34)}00`;
  expect(judgeFlipped(uncoded, [], 0)).toMatchObject({ hex: uncoded, complete: true });
  expect(judgeFlipped(uncoded, [130], -3)).toMatchObject({ hex: uncoded.slice(0, 28), complete: false });
  expect(judgeFlipped(coded, [130], -3)).toMatchObject({ hex: coded, complete: true });
  expect(judgeFlipped(coded, [130], 3)).toMatchObject({ hex: coded.slice(0, 28), complete: false });
});

test("the soft decoder's chances are those of trying every codeword", () => {
  const code = new BchCode({ length: 20, reach: 2, generator: 0x1539n, fieldPolynomial: 0b1000011 });
  const words = Array.from({ length: 256 }, (_, data) => {
    const word = Uint8Array.from({ length: 20 }, (_, at) => (at < 8 ? (data >> at) & 1 : 0));
    code.seal(word);
    return word;
  });
  const random = new Random(2);
  for (let trial = 0; trial < 50; trial++) {
    const soft = Float32Array.from(random.pick(words), (bit) => 8 * bit - 4 + Math.sqrt(8) * random.gaussian());
    const chances = words.map((word) =>
      soft.reduce((all, value, at) => all / (1 + Math.exp(word[at] ? -value : value)), 1),
    );
    const best = Math.max(...chances);
    const { word, chance, rivalsChance, rivals } = new SoftDecoder(code).decode(soft, Infinity, { rivalShare: 1e-4 });
    const near = words.filter((_, at) => chances[at] < best && chances[at] > 1e-4 * best);
    expect(
      rivals()
        .map((rival) => rival.word.join(""))
        .sort(),
    ).toEqual(near.map((each) => each.join("")).sort());
    expect(word).toEqual(words[chances.indexOf(best)]);
    expect(chance / best).toBeCloseTo(1, 6);
    expect((chance + rivalsChance) / chances.reduce((sum, each) => sum + each)).toBeCloseTo(1, 4);
  }
});
