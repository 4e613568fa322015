import { DriverThread } from "../native/driver-thread.ts";
import type { Radio, RadioContext } from "../radio.ts";
import { correctedHz } from "../tuning-plan.ts";
import { type SoapyDevice, setFrequency, setGain } from "./orders.ts";

/** A HackRF, Airspy, LimeSDR or any other radio that has a SoapySDR module. */
export function soapyRadio(args: string, { settings, bands, driverWorkerUrl }: RadioContext): Radio {
  const thread = new DriverThread<SoapyDevice>(driverWorkerUrl, {
    setFrequency: (device, centerHz, failures) => setFrequency(device, correctedHz(centerHz, settings.ppm), failures),
    setGain: (device, gainDb, failures) =>
      setGain(device, device.steps.findLast(([stepDb]) => stepDb <= gainDb) ?? device.steps[0], failures),
  });
  return { open: (sink) => thread.open({ type: "soapy", args, settings, bands }, sink), close: () => thread.close() };
}
