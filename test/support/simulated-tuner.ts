import { Random } from "../../src/common/random.ts";
import { newsOfDetection, newsOfHomers } from "../../src/decoder/cues.ts";
import { Decoder } from "../../src/decoder/decoder.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { tunerChip } from "../../src/radio/rtlsdr/tuner-chips.ts";
import { Expectations } from "../../src/radio/sharing/expectations.ts";
import { shareOut } from "../../src/radio/sharing/share-out.ts";
import { TunerSession } from "../../src/radio/tuner/tuner-session.ts";
import { centerOf, planTunings } from "../../src/radio/tuning-plan.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { planBands } from "../../src/signals/bands.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";

const PIECE = 1024;
const FULL_GAIN_DB = 40.2;
// A change of gain is 11 control transfers, and a retune 23.
const GAIN_OVER_RETUNE = 11 / 23;
const STATUS_EVERY_S = 0.25;

/** Q is too large by a share, and turned by as many radians. */
export function unbalance(iq, share) {
  for (let at = 0; at < iq.length; at += 2) iq[at + 1] += share * (iq[at + 1] + iq[at]);
  return iq;
}

/** A dongle in simulated time. A retune blocks for `retuneS`, and the old band lingers `lateS` more. One that `pauses` sends nothing meanwhile. */
export class SimulatedTuner {
  kind = "tuner";
  format = "cu8";
  gainsDb = tunerChip(5).gainsDb;
  fullGainDb = FULL_GAIN_DB;
  outOfReach = [];
  confirmEveryS = 10;
  /** When it was asked to confirm its tuning. */
  confirmedS = [];
  /** Where it really stood, and from when. */
  history = [];
  nowS;
  #takenS;
  #restsUntilS = 0;

  constructor(emitters, plan, firstHz, options) {
    Object.assign(this, { retuneS: 0.053, lateS: 0, blockS: 0.008, ppm: 0, remote: false, ...options, plan });
    this.scene = new Scene({ emitters, seed: options.seed });
    this.history.push({ fromS: 0, centerHz: firstHz, gainDb: FULL_GAIN_DB });
    this.nowS = this.#takenS = options.openS ?? 0.3;
    this.iq = new Float32Array(2 * PIECE * Math.round((this.blockS * plan.rateHz) / PIECE));
  }

  get nextBlockS() {
    return this.#takenS + this.iq.length / 2 / this.plan.rateHz;
  }

  /** When the session is next woken: by the first delivery after its rest. */
  get wakesS() {
    const blockS = this.nextBlockS - this.#takenS;
    return this.nextBlockS + blockS * Math.max(0, Math.ceil((this.#restsUntilS - this.nextBlockS) / blockS));
  }

  rest(forS) {
    this.#restsUntilS = this.nowS + forS;
  }

  tune(centerHz, gainDb) {
    const last = this.history.at(-1);
    const takesS = this.retuneS * (Number(centerHz !== last.centerHz) + GAIN_OVER_RETUNE * (gainDb !== last.gainDb));
    this.nowS += takesS;
    if (this.pauses) this.#takenS += takesS;
    this.history.push({ fromS: this.nowS + this.lateS, centerHz, gainDb });
  }

  confirm = () => {
    this.confirmedS.push(this.nowS);
    this.nowS += this.retuneS;
  };

  /** The next delivery, and how long it has waited. `lose` is a span of time whose samples vanish without a word. */
  delivery() {
    const { rateHz } = this.plan;
    for (let at = 0; at < this.iq.length; at += 2 * PIECE, this.#takenS += PIECE / rateHz) {
      if (this.#takenS >= this.lose?.[0]) this.#takenS = Math.max(this.#takenS, this.lose[1]);
      const { centerHz, gainDb } = this.history.findLast(({ fromS }) => fromS <= this.#takenS);
      this.scene.noiseRms = 0.04 * 10 ** ((gainDb - FULL_GAIN_DB + (this.floorDb ?? 0)) / 20);
      const tuning = { startS: this.#takenS, rateHz, centerHz: centerHz * (1 + this.ppm / 1e6) };
      this.scene.render(this.iq.subarray(at, at + 2 * PIECE), tuning);
    }
    if (this.imbalance) unbalance(this.iq, this.imbalance);
    this.nowS = Math.max(this.nowS, this.#takenS);
    return [quantize(this.iq, "cu8"), this.nowS - this.#takenS];
  }
}

/**
 * Plays emitters to tuners that are worked by the real sessions, probes, schedule and decoders, as fast as the
 * processor allows. Only the threads and the clock are left out. `until(found)` may end it early, and `cues` tell of the past.
 */
export function receiveSimulated(
  emitters,
  { lengthS, tuners: count = 1, settings: changes, until, cues = [], ...options },
) {
  const settings = { ...DEFAULT_SETTINGS, ...changes };
  const bands = planBands(settings);
  const plan = planTunings(bands);
  const expectations = new Expectations();
  for (const cue of cues) expectations.take(cue);
  const random = new Random(options.seed ?? 1);
  const found = [];
  const blocks = [];
  const overloads = [];
  let nowS = 0;
  const onDetection = (detection) => {
    found.push({ ...detection, toldS: nowS });
    const cue = newsOfDetection(detection, bands);
    if (cue) expectations.take(cue);
  };
  const decoder = new Decoder({ settings, onDetection });
  const radios = Array.from({ length: count }, () => {
    const tuner = new SimulatedTuner(emitters, plan, centerOf(plan, bands[0]), { ...options, seed: random.bits() });
    const session = new TunerSession({
      tuner,
      expectations,
      context: { settings, bands, nowS: () => tuner.nowS },
      onBlock: (block, band) => {
        const { startS, centerHz, gainDb, bytes, rateHz } = block;
        blocks.push({ band: band.name, startS, endS: startS + bytes.length / 2 / rateHz, centerHz, gainDb });
        decoder.push(block);
      },
      onOverload: () => overloads.push(tuner.nowS),
      onFailure: (error) => {
        throw error;
      },
    });
    return { tuner, session };
  });
  const shares = shareOut(
    radios.map(({ tuner }) => ({ ...tuner, bands: [] })),
    bands,
    null,
  );
  for (const [index, { session }] of radios.entries()) session.assign(shares[index]);
  options.onStart?.(radios);
  const nextS = ({ tuner, session }) => Math.min(tuner.wakesS, session.wakeS > tuner.nowS ? session.wakeS : Infinity);
  for (let statusS = 0; nowS < lengthS && !until?.(found); ) {
    const radio = radios.reduce((soonest, each) => (nextS(each) < nextS(soonest) ? each : soonest));
    const { tuner, session } = radio;
    nowS = tuner.nowS = Math.max(tuner.nowS, nextS(radio));
    if (tuner.wakesS <= nowS) while (tuner.nextBlockS <= nowS + 1e-9) session.take(...tuner.delivery());
    session.steer();
    if (nowS < statusS) continue;
    statusS += STATUS_EVERY_S;
    expectations.take(newsOfHomers(decoder));
  }
  const heardS = (band) => blocks.reduce((sum, each) => sum + (each.band === band ? each.endS - each.startS : 0), 0);
  return { found, decoder, blocks, overloads, radios, share: (band) => heardS(band) / nowS };
}
