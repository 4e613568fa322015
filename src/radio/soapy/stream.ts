import type { Pointer } from "bun:ffi";
import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import type { DeviceFacts, OpenDevice } from "../native/driver.worker.ts";
import { insist } from "../native/insist.ts";
import { cString, pathOfLibrary } from "../native/libc.ts";
import { fullGainDb, type RadioContext } from "../radio.ts";
import { refuseUnknownModel } from "../rtlsdr/advice.ts";
import { describeDriver } from "../rtlsdr/library.ts";
import { tunerChipNamed } from "../rtlsdr/tuner-chips.ts";
import { centerOf, planTunings, type RangeHz, reachOf } from "../tuning-plan.ts";
import { measureSteps } from "./gain-steps.ts";
import { findDevices, gainRangeDb, type Pairs, RECEIVER, rangesOf, soapySdr, withKwargs } from "./library.ts";
import { type GainStep, modelOf } from "./models.ts";
import { findHandle, type SoapyDevice, setFrequency, setGain } from "./orders.ts";
import { Reader } from "./reader.ts";

export interface SoapyOrder extends Pick<RadioContext, "settings" | "bands"> {
  type: "soapy";
  args: string;
}

// Failures are read from the log, so SOAPY_SDR_LOG_LEVEL may not silence it.
const LOG_INFO = 6;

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

function stepsOf(pointer: Pointer, pairs: Pairs): readonly GainStep[] {
  const known = modelOf(pairs).gains?.steps(pairs.label ?? "");
  if (known) return known;
  const [leastDb, mostDb] = gainRangeDb(pointer);
  const wholeDb = Array.from({ length: Math.floor(mostDb - leastDb) + 1 }, (_, step) => leastDb + step);
  // A dongle rounds up to its own steps, and a level is only right if its gain is.
  return (tunerChipNamed(pairs.tuner ?? "")?.gainsDb ?? wholeDb).map((gainDb) => [gainDb]);
}

function set(what: string, call: (failures: number) => number): void {
  if (!insist(call)) throw failure(coded("soapy.refused", { what }));
}

function configure(device: SoapyDevice, { bands }: SoapyOrder): Omit<DeviceFacts, "gainsDb" | "fullGainDb"> {
  const soapy = soapySdr();
  const { pointer, pairs, handleAt } = device;
  const { leastRateHz = 0, below } = modelOf(pairs);
  const rates = rangesOf(pointer, "SampleRate");
  const plan = planTunings(bands, (hz) => lowestRateHz(rates, Math.max(hz, leastRateHz)));
  const reach = reachOf(null, bands, rangesOf(pointer, "Frequency"));
  const home = bands.find((band) => !reach.outOfReach.includes(band.name)) ?? bands[0];
  if (pairs.antenna)
    set("antenna", () => soapy.SoapySDRDevice_setAntenna(pointer, ...RECEIVER, cString(pairs.antenna)));
  set("frequency", (failures) => setFrequency(device, centerOf(plan, home), failures));
  set("rate", () => soapy.SoapySDRDevice_setSampleRate(pointer, ...RECEIVER, plan.rateHz));
  if (Math.abs(soapy.SoapySDRDevice_getSampleRate(pointer, ...RECEIVER) / plan.rateHz - 1) > 1e-5) {
    throw failure(coded("soapy.wrongRate", { rate: plan.rateHz / 1e6 }));
  }
  soapy.SoapySDRDevice_setGainMode(pointer, ...RECEIVER, false);
  const name = (pairs.label ?? pairs.driver).replace(/[^ -~]/g, "?");
  const description = coded("soapy.radio", { name, version: `${soapy.SoapySDR_getLibVersion()}` });
  const warning = reach.warning ?? (below && !handleAt ? coded("soapy.unchecked") : null);
  return { description, ...reach, warning, plan, format: "cs16", remote: pairs.driver === "remote" };
}

export function openSoapy(order: SoapyOrder, undo: DisposableStack): OpenDevice {
  const soapy = soapySdr();
  soapy.SoapySDR_setLogLevel(LOG_INFO);
  const pairs = choose(order.args);
  const { biasTeeKey = "biastee", streamArgs = {}, gains } = modelOf(pairs);
  const pointer = withKwargs(pairs, soapy.SoapySDRDevice_make) as Pointer | null;
  if (!pointer) throw failure(coded("soapy.unopened"));
  const setBiasTee = (on: boolean): void => {
    if (order.settings.biasTee) soapy.SoapySDRDevice_writeSetting(pointer, cString(biasTeeKey), cString(`${on}`));
  };
  undo.defer(() => soapy.SoapySDRDevice_unmake(pointer));
  const streaming = undo.use(new DisposableStack());
  // The antenna's power goes off first, in case the stream will not stop.
  undo.defer(() => setBiasTee(false));
  const steps = stepsOf(pointer, pairs);
  const gainsOf = (some: readonly GainStep[]): number[] => some.map(([gainDb]) => gainDb);
  const fullDb = fullGainDb(gainsOf(steps), order.settings.gainDb);
  const usable = steps.filter(([gainDb]) => gainDb <= fullDb);
  const device: SoapyDevice = { pointer, pairs, handleAt: findHandle(pointer, pairs), steps: usable };
  const setStep = (step = usable[usable.length - 1]): void =>
    set("gain", (failures) => setGain(device, step, failures));
  const facts = configure(device, order);
  setStep();
  setBiasTee(true);
  const stream = withKwargs(streamArgs, (kwargs) =>
    soapy.SoapySDRDevice_setupStream(pointer, RECEIVER[0], cString("CF32"), null, 0, kwargs),
  ) as Pointer | null;
  if (stream) streaming.defer(() => soapy.SoapySDRDevice_closeStream(pointer, stream));
  if (stream) streaming.defer(() => soapy.SoapySDRDevice_deactivateStream(pointer, stream, 0, 0));
  if (!stream || soapy.SoapySDRDevice_activateStream(pointer, stream, 0, 0, 0) < 0)
    throw failure(coded("soapy.noStream"));
  const reader = new Reader(device, stream, facts.plan.rateHz);
  // Beyond a network, nothing says which samples were taken at which gain.
  if (gains && !facts.remote) {
    device.steps = measureSteps(usable, (step) => {
      setStep(step);
      return reader.freshFrame();
    });
    setStep();
  }
  return {
    device,
    facts: { ...facts, gainsDb: gainsOf(device.steps), fullGainDb: fullDb },
    deliveryBytes: reader.values.byteLength,
    stream: (inbox) => reader.pull(inbox),
  };
}
