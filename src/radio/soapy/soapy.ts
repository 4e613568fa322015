import { DriverThread } from "../native/driver-thread.ts";
import type { Radio, RadioContext } from "../radio.ts";
import { correctedHz } from "../tuning-plan.ts";
import { RECEIVER, soapySdr } from "./library.ts";

/** A HackRF, Airspy, LimeSDR or any other radio that has a SoapySDR module. */
export function soapyRadio(args: string, { settings, bands, driverWorkerUrl }: RadioContext): Radio {
  const thread = new DriverThread(driverWorkerUrl, {
    setFrequency: (device, centerHz) =>
      soapySdr().SoapySDRDevice_setFrequency(device, ...RECEIVER, correctedHz(centerHz, settings.ppm), null),
    setGain: (device, gainDb) => soapySdr().SoapySDRDevice_setGain(device, ...RECEIVER, gainDb),
  });
  return { open: (sink) => thread.open({ type: "soapy", args, settings, bands }, sink), close: () => thread.close() };
}
