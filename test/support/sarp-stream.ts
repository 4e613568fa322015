// A SARP-3 stream made from the published layout, with none of the product's code for it.
import { Random } from "../../src/common/random.ts";

const binary = (value, width) => BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0");
const ofHex = (hex) => binary(`0x${hex}`, 4 * hex.length);
const evenParity = (bits) => bits + (bits.replaceAll("0", "").length % 2);

export const IDLE = ofHex("000001".repeat(8));

function withCheck(data, generator) {
  const width = generator.toString(2).length - 1;
  let rest = BigInt(`0b${data}`) << BigInt(width);
  for (let bit = data.length - 1; bit >= 0; bit--) if (rest >> BigInt(bit + width)) rest ^= generator << BigInt(bit);
  return data + binary(rest, width);
}

const toHex = (bits) =>
  BigInt(`0b${bits}`)
    .toString(16)
    .toUpperCase()
    .padStart(bits.length / 4, "0");

/** Bits 25 onward of a serial user EPIRB, which is short, or of a standard location one, which is long. */
export function beaconHex(random, isLong = random.below(2) === 1) {
  const field = (width, below = 2 ** width) => binary(random.below(below), width);
  const country = binary(random.pick([227, 232, 366, 503]), 10);
  if (!isLong) {
    return toHex(`${withCheck(`01${country}0110100${field(20)}${"0".repeat(20)}01`, 0x26d9e3n)}010000`);
  }
  const first = `10${country}0110${field(10, 900)}${field(14)}${field(1)}${field(9, 340)}${field(1)}${field(10, 700)}`;
  const offset = () => `${field(1)}${field(5, 30)}${field(4, 15)}`;
  return toHex(withCheck(first, 0x26d9e3n) + withCheck(`110111${offset()}${offset()}`, 0x1539n));
}

/** `bits` are numbered as in T.001, from 25. */
export function spoiled(hex, ...bits) {
  return toHex([...ofHex(hex)].map((bit, at) => (bits.includes(at + 25) ? 1 - bit : bit)).join(""));
}

/** One message's eight words, as ones and zeros. */
export function slotOf({ hex, tick, hz, live = false, cn0Code = 4, levelCode = 41 }) {
  const head = `${ofHex("D60")}${binary(cn0Code, 3)}10${Number(live)}${binary(levelCode, 6)}${evenParity(binary(tick, 23))}`;
  const doppler = evenParity(binary(Math.round((hz - 406_050_000) / 0.015), 23));
  return hex.length === 30 ? head + ofHex(hex) + doppler : head + ofHex(`${hex}00`) + doppler + ofHex("000001");
}

export function randomMessages(random, count) {
  return Array.from({ length: count }, () => ({
    hex: beaconHex(random),
    tick: random.below(2 ** 23),
    hz: 406_050_000 + 0.015 * (random.below(5_000_000) - 2_500_000),
    live: random.below(8) === 0,
  }));
}

/**
 * Interleaved I/Q of those slots, in noise. `cn0DbHz` counts the carrier and its data together, and `tones` are steady
 * lines, each as its offset and its decibels over that. The stream begins `skipBits` into an idle frame.
 */
export function streamOf(slots, options = {}) {
  const { rateHz = 96_000, cn0DbHz = 54, indexRad = 0.39, bitRate = 2400, offsetHz = 0, driftHzPerS = 0 } = options;
  const { tones = [], edgeHz = Infinity, wanderRad = 0, fadeDb = 0, skipBits = 333.3, seed = 1 } = options;
  const random = new Random(seed);
  const all = [IDLE, IDLE, IDLE, ...slots, IDLE];
  const bits = all.map((slot, at) => (at % 3 === 0 ? ofHex("42BB1F") : "") + slot).join("");
  const iq = new Float32Array(2 * Math.floor(((bits.length - skipBits) * rateHz) / bitRate));
  const noiseRms = Math.sqrt(rateHz / 2 / 10 ** (cn0DbHz / 10));
  const scale = 0.2 / (1 + noiseRms + tones.reduce((sum, [, db]) => sum + 10 ** (db / 20), 0));
  const smoothing = 1 - Math.exp((-2 * Math.PI * edgeHz) / rateHz);
  let [level, startRad] = [0, random.uniform(0, 7)];
  for (let n = 0; n < iq.length / 2; n++) {
    const t = n / rateHz;
    const place = skipBits + t * bitRate;
    level += smoothing * ((bits[Math.floor(place)] === "1") === place % 1 < 0.5 ? 1 - level : -1 - level);
    if (wanderRad) startRad += (wanderRad * random.gaussian()) / Math.sqrt(0.1 * rateHz);
    const phase = startRad + 2 * Math.PI * t * (offsetHz + (driftHzPerS * t) / 2) + indexRad * level;
    const size = fadeDb ? 10 ** ((fadeDb * Math.sin(9 * t)) / 20) : 1;
    let i = size * Math.cos(phase) + noiseRms * random.gaussian();
    let q = size * Math.sin(phase) + noiseRms * random.gaussian();
    for (const [toneHz, db] of tones) {
      i += 10 ** (db / 20) * Math.cos(2 * Math.PI * toneHz * t + 1);
      q += 10 ** (db / 20) * Math.sin(2 * Math.PI * toneHz * t + 1);
    }
    iq[2 * n] = scale * i;
    iq[2 * n + 1] = scale * q;
  }
  return iq;
}

/** How many of the messages that were sent are among the events, and how many events are of none or come twice. */
export function score(sent, events) {
  const keyOf = (hex, tick, hz, live) => `${hex} ${tick} ${hz.toFixed(2)} ${live}`;
  const wanted = new Set(
    sent.map(({ hex, tick, hz, live = false }) => keyOf(`FFFE2F${hex}`, tick, Number(hz.toFixed(3)), live)),
  );
  const read = events.filter(({ hex, tick, frequencyHz, live }) =>
    wanted.delete(keyOf(hex, tick, frequencyHz, live)),
  ).length;
  return { read, wrong: events.length - read };
}
