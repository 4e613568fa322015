import { type Pointer, ptr } from "bun:ffi";
import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import type { DeviceFacts, OpenDevice } from "../native/driver.worker.ts";
import type { Inbox } from "../native/inbox.ts";
import { insist } from "../native/insist.ts";
import { cString, pathOfLibrary } from "../native/libc.ts";
import { fullGainDb, type RadioContext } from "../radio.ts";
import { refuseUnknownModel } from "../rtlsdr/advice.ts";
import { describeDriver } from "../rtlsdr/library.ts";
import { TRANSFER_BYTES, TRANSFER_COUNT } from "../rtlsdr/stream.ts";
import { tunerChipNamed } from "../rtlsdr/tuner-chips.ts";
import { centerOf, planTunings, type RangeHz, reachOf } from "../tuning-plan.ts";
import { findDevices, gainRangeDb, type Pairs, RECEIVER, rangesOf, soapySdr, withKwargs } from "./library.ts";

export interface SoapyOrder extends Pick<RadioContext, "settings" | "bands"> {
  type: "soapy";
  args: string;
}

const READ_S = 0.008;
const READ_WITHIN_US = 100_000;
const TIMEOUT = -1;
const OVERFLOW = -4;
// The length of an overflow is not told. This much makes a gap there, and the sample clock finds the rest.
const OVERFLOW_BYTES = 64;
// Below this a HackRF has no filter narrow enough to keep aliases out.
const LEAST_RATES_HZ: Record<string, number> = { hackrf: 2_000_000 };
// By default the rtlsdr module delivers 128 ms at a time, too late for a shared tuner.
const STREAM_ARGS: Record<string, Pairs> = {
  rtlsdr: { bufflen: `${TRANSFER_BYTES}`, asyncBuffs: `${TRANSFER_COUNT}`, buffers: `${2 * TRANSFER_COUNT}` },
};
// Each powers the antenna socket while receiving, whatever the HackRF's name for it suggests.
const BIAS_TEE_KEYS: Record<string, string> = { hackrf: "bias_tx", bladerf: "biastee_rx" };

function failure(what: Coded): UserError {
  const cause = `${soapySdr().SoapySDRDevice_lastError()}`.replace(/\s+/g, " ").trim();
  return new UserError("soapy.failed", { what, cause: cause && ` (${cause})` });
}

function choose(args: string): Pairs {
  const asked = Object.fromEntries(args.split(",").flatMap((pair) => (pair ? [pair.split(/=(.*)/s)] : [])));
  // A sound card is a SoapySDR device too.
  const found = findDevices(args).find(({ driver }) => driver !== "audio" || asked.driver);
  if (!found) throw new UserError("soapy.absent", { args: args || "none" });
  if (found.driver === "rtlsdr") {
    if (/^unknown$/i.test(found.tuner)) throw new UserError("dongle.noTuner");
    const path = ["0", "2"]
      .map((abi) => pathOfLibrary(`librtlsdr.so.${abi}`, "rtlsdr_open", "if loaded"))
      .find(Boolean);
    if (path) refuseUnknownModel(found.product ?? "", describeDriver(path));
  }
  return { ...asked, ...found };
}

function lowestRateHz(ranges: readonly RangeHz[], neededHz: number): number {
  const rateHz = Math.min(
    ...ranges.filter(([, toHz]) => toHz >= neededHz).map(([fromHz]) => Math.max(fromHz, neededHz)),
  );
  if (rateHz < Infinity) return rateHz;
  throw new UserError("soapy.tooSlow", { rate: neededHz / 1e6 });
}

function gainsDbOf(device: Pointer, { tuner }: Pairs): readonly number[] {
  const [leastDb, mostDb] = gainRangeDb(device);
  const steps = Array.from({ length: Math.floor(mostDb - leastDb) + 1 }, (_, step) => leastDb + step);
  // A dongle rounds up to its own steps, and a level is only right if its gain is.
  return tunerChipNamed(tuner ?? "")?.gainsDb ?? steps;
}

function configure(device: Pointer, pairs: Pairs, { settings, bands }: SoapyOrder): DeviceFacts {
  const soapy = soapySdr();
  const rates = rangesOf(device, "SampleRate");
  const plan = planTunings(bands, (hz) => lowestRateHz(rates, Math.max(hz, LEAST_RATES_HZ[pairs.driver] ?? 0)));
  const reach = reachOf(null, bands, rangesOf(device, "Frequency"));
  const home = bands.find((band) => !reach.outOfReach.includes(band.name)) ?? bands[0];
  const gainsDb = gainsDbOf(device, pairs);
  const gainDb = fullGainDb(gainsDb, settings.gainDb);
  const set = (what: string, call: () => number): void => {
    if (!insist(call)) throw failure(coded("soapy.refused", { what }));
  };
  if (pairs.antenna) set("antenna", () => soapy.SoapySDRDevice_setAntenna(device, ...RECEIVER, cString(pairs.antenna)));
  set("frequency", () => soapy.SoapySDRDevice_setFrequency(device, ...RECEIVER, centerOf(plan, home), null));
  set("rate", () => soapy.SoapySDRDevice_setSampleRate(device, ...RECEIVER, plan.rateHz));
  if (Math.abs(soapy.SoapySDRDevice_getSampleRate(device, ...RECEIVER) / plan.rateHz - 1) > 1e-5) {
    throw failure(coded("soapy.wrongRate", { rate: plan.rateHz / 1e6 }));
  }
  soapy.SoapySDRDevice_setGainMode(device, ...RECEIVER, false);
  set("gain", () => soapy.SoapySDRDevice_setGain(device, ...RECEIVER, gainDb));
  const name = (pairs.label ?? pairs.driver).replace(/[^ -~]/g, "?");
  const description = coded("soapy.radio", { name, version: `${soapy.SoapySDR_getLibVersion()}` });
  const remote = pairs.driver === "remote";
  return { description, ...reach, plan, format: "cs16", gainsDb, fullGainDb: gainDb, remote };
}

/** Floats are asked for, since only they have the same full scale in every module. */
function pull(device: Pointer, stream: Pointer, samples: number, inbox: Inbox): void {
  const floats = new Float32Array(new ArrayBuffer(8 * samples));
  const values = new Int16Array(2 * samples);
  const buffers = BigUint64Array.of(BigInt(ptr(floats)));
  const [flags, timeNs] = [new Int32Array(1), new BigInt64Array(1)];
  while (inbox.wanted) {
    const count = soapySdr().SoapySDRDevice_readStream(device, stream, buffers, samples, flags, timeNs, READ_WITHIN_US);
    if (count === OVERFLOW) inbox.miss(OVERFLOW_BYTES);
    else if (count < TIMEOUT) return;
    for (let n = 0; n < 2 * count; n++) values[n] = Math.max(-32768, Math.min(32767, 32768 * floats[n]));
    if (count > 0) inbox.put(values, 4 * count);
  }
}

export function openSoapy(order: SoapyOrder, undo: DisposableStack): OpenDevice {
  const soapy = soapySdr();
  const pairs = choose(order.args);
  const device = withKwargs(pairs, soapy.SoapySDRDevice_make) as Pointer | null;
  if (!device) throw failure(coded("soapy.unopened"));
  const setBiasTee = (on: boolean): void => {
    const key = cString(BIAS_TEE_KEYS[pairs.driver] ?? "biastee");
    if (order.settings.biasTee) soapy.SoapySDRDevice_writeSetting(device, key, cString(`${on}`));
  };
  undo.defer(() => soapy.SoapySDRDevice_unmake(device));
  const streaming = undo.use(new DisposableStack());
  // The antenna's power goes off first, in case the stream will not stop.
  undo.defer(() => setBiasTee(false));
  const facts = configure(device, pairs, order);
  setBiasTee(true);
  const stream = withKwargs(STREAM_ARGS[pairs.driver] ?? {}, (kwargs) =>
    soapy.SoapySDRDevice_setupStream(device, RECEIVER[0], cString("CF32"), null, 0, kwargs),
  ) as Pointer | null;
  if (stream) streaming.defer(() => soapy.SoapySDRDevice_closeStream(device, stream));
  if (stream) streaming.defer(() => soapy.SoapySDRDevice_deactivateStream(device, stream, 0, 0));
  if (!stream || soapy.SoapySDRDevice_activateStream(device, stream, 0, 0, 0) < 0)
    throw failure(coded("soapy.noStream"));
  const samples = Math.round(READ_S * facts.plan.rateHz);
  return { device, facts, deliveryBytes: 4 * samples, stream: (inbox) => pull(device, stream, samples, inbox) };
}
