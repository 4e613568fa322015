// Recordings laid out as other programs write them, built without the project's own writers.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openRecording } from "../../src/recording/open.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { say } from "../../src/words/say.ts";
import { collectingDecoder } from "./listen.ts";
import { scratch } from "./safet.ts";

export const RATE_HZ = 48_000;
export const CENTER_HZ = 406_030_000;
export const START_MS = Date.UTC(2026, 0, 31, 12);

export function burstIq(burst = {}) {
  const emitter = fgbBurst({ hex: EXERCISE.hex, frequencyHz: 406_025_000, cn0DbHz: 60, startS: 0.3, ...burst });
  const tuning = { startS: 0, rateHz: RATE_HZ, centerHz: CENTER_HZ };
  return new Scene({ emitters: [emitter] }).render(new Float32Array(2 * RATE_HZ), tuning);
}

/** Values of full scale 1 as little-endian bytes. `bits` is the scale of an integer stored in more. */
export function encode(values, type, bits = Number(type.slice(1))) {
  const size = Number(type.slice(1)) / 8;
  const bytes = Buffer.alloc(values.length * size);
  values.forEach((value, index) => {
    const whole = Math.round(value * 2 ** (bits - 1));
    if (type[0] === "f") bytes[size === 4 ? "writeFloatLE" : "writeDoubleLE"](value, index * size);
    else if (type[0] === "u") bytes.writeUIntLE(whole + 2 ** (bits - 1), index * size, size);
    else bytes.writeIntLE(whole, index * size, size);
  });
  return bytes;
}

export const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
export const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
export const u64 = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
export const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

export const chunk = (id, body, length = body.length) => joined(id, u32(length), body, Buffer.alloc(body.length % 2));

export function fmt(type, { channels = 2, rateHz = RATE_HZ, extensible = false, tag = type[0] === "f" ? 3 : 1 } = {}) {
  const bits = Number(type.slice(1));
  const align = (channels * bits) / 8;
  const extension = extensible ? joined(u16(22, bits), u32(3), u16(tag), Buffer.alloc(14)) : "";
  return chunk(
    "fmt ",
    joined(u16(extensible ? 0xfffe : tag, channels), u32(rateHz, rateHz * align), u16(align, bits), extension),
  );
}

export const riff = (...chunks) => chunk("RIFF", joined("WAVE", ...chunks));
export const wav = (values, type, options) => riff(fmt(type, options), chunk("data", encode(values, type)));

export function rf64(dataBytes, ...chunks) {
  const ds64 = chunk("ds64", joined(u64(dataBytes + 72, dataBytes, 0), u32(0)));
  return joined("RF64", u32(-1), "WAVE", ds64, ...chunks);
}

export const BINARY_AUXI = chunk(
  "auxi",
  joined(u16(2026, 1, 6, 31, 12, 0, 0, 0), Buffer.alloc(16), u32(CENTER_HZ), Buffer.alloc(128)),
);

export const XML_AUXI = chunk(
  "auxi",
  Buffer.from(
    `<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="${CENTER_HZ}" UTCSeconds="${START_MS / 1000}"/></SDR-XML-Root>\0`,
    "utf16le",
  ),
);

export function sdriq(samples, bits, stamp) {
  const header = joined(u32(RATE_HZ), u64(CENTER_HZ, stamp), u32(bits, 0));
  return joined(header, u32(Bun.hash.crc32(header)), samples);
}

export function sigmfMeta(datatype, { global = {}, captures } = {}) {
  const capture = { "core:sample_start": 0, "core:frequency": CENTER_HZ, "core:datetime": "2026-01-31T12:00:00Z" };
  return JSON.stringify(
    { global: { "core:datatype": datatype, "core:sample_rate": RATE_HZ, ...global }, captures: captures ?? [capture] },
    null,
    2,
  );
}

export const PORTAPACK_TEXT = `sample_rate=${RATE_HZ}\r\ncenter_frequency=${CENTER_HZ}\r\n`;

/** Writes files, given by name, into a folder. Returns the path of the first. */
export function saved(files, folder = scratch()) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}

/** Opens a recording and copies out all its blocks. */
export async function readAll(path, overrides) {
  const recording = await openRecording(path, overrides);
  const blocks = [];
  const warnings = [];
  for await (const block of recording.blocks({ onWarning: (caution) => warnings.push(say(caution)) })) {
    blocks.push(
      block.kind === "iq" ? { ...block, bytes: block.bytes.slice() } : { ...block, samples: block.samples.slice() },
    );
  }
  const [assumptions, cautions] = [recording.assumptions, recording.cautions].map((all) =>
    all.map((each) => say(each)),
  );
  return { ...recording, assumptions, cautions, blocks, warnings };
}

/** The first-generation bursts in a recording. */
export async function burstsIn(path, overrides) {
  const recording = await readAll(path, overrides);
  const { found, decoder } = collectingDecoder({ signals: ["fgb"] });
  for (const block of recording.blocks) decoder.push(block);
  decoder.finish();
  return { ...recording, found };
}
