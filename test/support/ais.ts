import { Downconverter } from "../../src/dsp/downconverter.ts";
import { bytesOf } from "../../src/dsp/samples.ts";
import { encodeAisPosition } from "../../src/signals/ais/message/encode.ts";
import { aisBurst } from "../../src/signals/ais/simulator.ts";
import { signalNamed } from "../../src/signals/list.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";

export const AIS_A_HZ = 161_975_000;
export const AIS_B_HZ = 162_025_000;
export const AIS_RECORDING = "recordings/ais/pyais_long-beach-160-messages";

/** 25 ppm of the receiver's crystal, and the transmitter's own tolerance. */
const WORST_OFFSET_HZ = 4050 + 500;

/** Position reports from random places, 50 ms apart, each with its own offset, sense and phase. */
export function randomReports(random, { count, firstMmsi = 970_000_000, channelsHz = [AIS_A_HZ], ...impairments }) {
  const sent = Array.from({ length: count }, (_, index) => ({
    mmsi: String(firstMmsi + random.below(1e6)),
    lat: random.below(160e4) / 1e4 - 80,
    lon: random.below(340e4) / 1e4 - 170,
    startS: 0.02 + 0.05 * index + random.uniform(0, 0.01),
    frequencyHz: channelsHz[index % channelsHz.length] + random.uniform(-WORST_OFFSET_HZ, WORST_OFFSET_HZ),
    inverted: random.below(2) === 1,
    phaseRad: random.uniform(0, 2 * Math.PI),
  }));
  const emitters = sent.map((each) => aisBurst({ ...each, ...impairments, bytes: encodeAisPosition(each) }));
  return { sent, emitters, lengthS: 0.05 * count + 0.05 };
}

/** How many detections are something that was sent, and how many are not. */
export function tally(found, sent) {
  const key = ({ mmsi, lat, lon }) => `${mmsi} ${Math.round(lat * 1e6)} ${Math.round(lon * 1e6)}`;
  const keys = new Set(sent.map(key));
  const right = found.filter((each) => keys.delete(key(each))).length;
  return { right, wrong: found.length - right };
}

/** What the discriminator of a 25 kHz FM receiver on channel A gives. */
export function fmAudio(emitters, { lengthS, seed }) {
  const tuning = { startS: 0, rateHz: 96_000, centerHz: AIS_A_HZ };
  const wide = new Scene({ emitters, seed }).render(new Float32Array(2 * Math.round(tuning.rateHz * lengthS)), tuning);
  const filter = new Downconverter({ inputRateHz: tuning.rateHz, offsetHz: 0, widthHz: 16_000, decimation: 4 });
  const narrow = filter.push(bytesOf(wide), "cf32");
  return {
    rateHz: filter.rateHz,
    samples: Float32Array.from({ length: narrow.length / 2 - 1 }, (_, n) => {
      const [i, q, nextI, nextQ] = narrow.subarray(2 * n, 2 * n + 4);
      return Math.atan2(nextQ * i - nextI * q, nextI * i + nextQ * q) / Math.PI;
    }),
  };
}

export function listenToAudio({ samples, rateHz }) {
  const found = [];
  const decoder = signalNamed("ais").decoding.audio.create(rateHz, (each) => found.push(each));
  decoder.push({ samples, startS: 0, afterGap: false, gainChanged: false, clippedShare: 0 });
  decoder.finish();
  return found;
}
