// A second transmitter for the CubeSat's link, which shares no code with src/signals/cubesat. It adds up tone and
// carrier sample by sample, and divides out its Reed-Solomon parity with no tables.
import { Random } from "../../src/common/random.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { collectingDecoder } from "./listen.ts";

export const CARRIER_HZ = 437_505_000;

function product(a, b) {
  let sum = 0;
  for (let bit = 7; bit >= 0; bit--) sum = (sum << 1) ^ (sum & 0x80 ? 0x187 : 0) ^ ((b >> bit) & 1 ? a : 0);
  return sum;
}

const alphaTo = (power) => Array.from({ length: power % 255 }).reduce((value) => product(value, 2), 1);
const GENERATOR = [1];
for (let j = 112; j <= 143; j++) {
  GENERATOR.push(0);
  for (let n = GENERATOR.length - 1; n > 0; n--) GENERATOR[n] ^= product(GENERATOR[n - 1], alphaTo(11 * j));
}

export function parityOf(packet) {
  let rest = new Array(32).fill(0);
  for (const byte of packet) {
    const lead = byte ^ rest[0];
    rest = [...rest.slice(1), 0].map((term, n) => term ^ product(lead, GENERATOR[n + 1]));
  }
  return rest;
}

const bitsOf = (value, count) => [...value.toString(2).padStart(count, "0")].map(Number);
const SEQUENCE = new Array(8).fill(1);
for (let n = 8; n < 2040; n++) SEQUENCE.push([1, 3, 5, 8].reduce((sum, back) => sum ^ SEQUENCE[n - back], 0));
const GOLAY = "8ED 1DB 3B5 769 ED1 DA3 B47 68F D1D A3B 477 FFE".split(" ").map((mask) => Number.parseInt(mask, 16));

export function frameOf(packet, { flags = 0x600, length = packet.length + 32 } = {}) {
  const body = [...packet, ...parityOf(packet)].flatMap((byte) => bitsOf(byte, 8));
  const parity = GOLAY.map((mask) => bitsOf(mask & (flags | length), 12).reduce((a, b) => a ^ b));
  const sent = body.map((bit, n) => (flags & 0x200 ? bit ^ SEQUENCE[n] : bit));
  return [...bitsOf(0xc3aa6655, 32), ...parity, ...bitsOf(flags | length, 12), ...sent];
}

/** `header` is the CSP word in hex. */
export function fragmentsOf(message, { size = 207, header = "88a4a310" } = {}) {
  const word = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  return Array.from({ length: Math.ceil(message.length / size) }, (_, n) =>
    Buffer.concat([
      Buffer.from(header, "hex"),
      message.subarray(n * size, (n + 1) * size),
      word(n * size),
      word(message.length),
    ]),
  );
}

export const randomPacket = (random, length = 219) => Buffer.from(Array.from({ length }, () => random.below(256)));

/** The tone's phase at each sample, in turns. `bt` smooths its changes, and `clockPpm` runs all of it fast. */
function toneTurns(bits, { rateHz, bt, clockPpm = 0, tonePpm = 0, random }) {
  const STEPS = 20;
  const sigma = bt ? (STEPS * Math.sqrt(Math.LN2)) / (2 * Math.PI * bt) : 0.01;
  const bell = Array.from({ length: 2 * Math.ceil(3 * sigma) + 1 }, (_, n) =>
    Math.exp(-(((n - Math.ceil(3 * sigma)) / sigma) ** 2) / 2),
  );
  const bellSum = bell.reduce((a, b) => a + b);
  const turns = new Float64Array(STEPS * bits.length + 2).fill(random.uniform());
  for (let n = 0; n <= STEPS * bits.length; n++) {
    let one = 0;
    for (let k = 0; k < bell.length; k++)
      one += bell[k] * (bits[Math.floor((n + k - (bell.length >> 1)) / STEPS)] ?? 0);
    turns[n + 1] = turns[n] + ((1 - one / bellSum / 2) * (1 + tonePpm / 1e6)) / STEPS;
  }
  const step = (STEPS * 4800 * (1 + clockPpm / 1e6)) / rateHz;
  return Float64Array.from({ length: Math.floor((STEPS * bits.length) / step) }, (_, n) => {
    const at = Math.floor(n * step);
    return turns[at] + (n * step - at) * (turns[at + 1] - turns[at]);
  });
}

/** One burst of frames between two pauses, as I/Q in noise. Eb is the carrier's energy in a channel bit. */
export function burstIq(frames, options = {}) {
  const { rateHz = 48_000, ebN0Db = 25, offsetHz = 0, driftHzPerS = 0, deviationHz = 2500, seed = 1 } = options;
  const { preambleBits = 160, pauseS = 0.15 } = options;
  const random = new Random(seed);
  const bits = [...Array.from({ length: preambleBits }, (_, n) => n % 2), ...frames.flat(), 0, 1, 0, 1];
  const tone = toneTurns(bits, { ...options, rateHz, random });
  const lead = Math.round(pauseS * rateHz * random.uniform(1, 1.1));
  const noiseRms = Math.sqrt(rateHz / 4800 / 10 ** (ebN0Db / 10) / 2);
  const scale = 0.9 / (1 + 5 * noiseRms);
  const iq = new Float32Array(2 * (tone.length + 2 * lead));
  for (let at = 0; at < iq.length; at++) iq[at] = scale * noiseRms * random.gaussian();
  for (let n = 0, turns = random.uniform(); n < tone.length; n++) {
    turns += (offsetHz + (driftHzPerS * n) / rateHz + deviationHz * Math.sin(2 * Math.PI * tone[n])) / rateHz;
    iq[2 * (lead + n)] += scale * Math.cos(2 * Math.PI * turns);
    iq[2 * (lead + n) + 1] += scale * Math.sin(2 * Math.PI * turns);
  }
  return iq;
}

/** What the receiver finds in runs of samples that follow one another: I/Q, or with `audio` one channel. */
export function hear(runs, { rateHz = 48_000, centerHz = CARRIER_HZ, format = "cf32", audio = false } = {}) {
  const { found, decoder } = collectingDecoder({ signals: ["cubesat"] });
  let startS = 0;
  for (const samples of runs) {
    if (audio) decoder.push({ kind: "audio", samples, rateHz, startS, channel: 0, mode: "fm" });
    else decoder.push({ kind: "iq", bytes: quantize(samples, format), format, rateHz, centerHz, startS });
    startS += samples.length / (audio ? 1 : 2) / rateHz;
  }
  decoder.finish();
  return found;
}

/** A CAP 1.2 alert. `info` is the inside of its one info, or a list of them; any other key replaces that element. */
export function capXml({ info = "<event>Flood</event><headline>River rising</headline>", ...parts } = {}) {
  const usual = { identifier: "A1", sender: "met@example.org", sent: "2026-01-31T12:00:00+01:00" };
  const elements = Object.entries({ ...usual, status: "Actual", msgType: "Alert", scope: "Public", ...parts });
  const inside = [...elements, ...[info].flat().map((each) => ["info", each])].filter(([, text]) => text !== null);
  const body = inside.map(([name, text]) => `  <${name}>${text}</${name}>\n`).join("");
  return `<?xml version="1.0" encoding="UTF-8"?>\n<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">\n${body}</alert>\n`;
}

export const cancelXml = (parts) =>
  capXml({
    identifier: "A2",
    msgType: "Cancel",
    references: "met@example.org,A1,2026-01-31T12:00:00+01:00",
    info: [],
    ...parts,
  });
