import { DriverThread } from "../native/driver-thread.ts";
import type { Radio, RadioContext, RadioSink, Tuner } from "../radio.ts";
import { correctedHz } from "../tuning-plan.ts";
import { RECEIVER, soapySdr } from "./library.ts";

/** A HackRF, Airspy, LimeSDR or any other radio that has a SoapySDR module. */
export class Soapy implements Radio {
  private readonly thread: DriverThread;

  constructor(
    private readonly args: string,
    private readonly context: RadioContext,
  ) {
    const { ppm } = context.settings;
    this.thread = new DriverThread(context.driverWorkerUrl, {
      setFrequency: (device, centerHz) =>
        soapySdr().SoapySDRDevice_setFrequency(device, ...RECEIVER, correctedHz(centerHz, ppm), null),
      setGain: (device, gainDb) => soapySdr().SoapySDRDevice_setGain(device, ...RECEIVER, gainDb),
    });
  }

  open(sink: RadioSink): Promise<Tuner> {
    const { settings, bands } = this.context;
    return this.thread.open({ type: "soapy", args: this.args, settings, bands }, sink);
  }

  close(): Promise<void> {
    return this.thread.close();
  }
}
