import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import { DriverThread } from "../native/driver-thread.ts";
import type { Radio, RadioContext, RadioSink, Tuner } from "../radio.ts";
import type { DongleSpec } from "../spec.ts";
import type { DongleClaims } from "./claims.ts";
import { librtlsdr } from "./library.ts";
import { type DongleInfo, listDongles } from "./probe.ts";

/** An RTL-SDR through librtlsdr. */
export class Dongle implements Radio {
  private readonly thread: DriverThread;
  private formerSerial: string | null = null;

  constructor(
    private readonly spec: DongleSpec,
    private readonly context: RadioContext,
    private readonly claims: DongleClaims,
  ) {
    this.thread = new DriverThread(context.driverWorkerUrl, {
      setFrequency: (device, centerHz) => librtlsdr().rtlsdr_set_center_freq(device, centerHz),
      setGain: (device, gainDb) => librtlsdr().rtlsdr_set_tuner_gain(device, Math.round(10 * gainDb)),
      cancel: (device) => librtlsdr().rtlsdr_cancel_async(device),
    });
  }

  async open(sink: RadioSink): Promise<Tuner> {
    const { settings, bands } = this.context;
    const dongles = listDongles();
    const refusals: unknown[] = [];
    for (const dongle of this.claims.candidates(this.spec, dongles, this.formerSerial)) {
      this.claims.claim(this, dongle);
      try {
        const tuner = await this.thread.open({ type: "rtlsdr", dongle, settings, bands }, sink);
        this.formerSerial = dongle.serial;
        return tuner;
      } catch (error) {
        this.claims.release(this);
        refusals.push(error);
      }
    }
    throw refusals[0] ?? new UserError(this.absence(dongles));
  }

  async close(): Promise<void> {
    await this.thread.close();
    this.claims.release(this);
  }

  private absence(dongles: readonly DongleInfo[]): Coded {
    const { index, serial } = this.spec;
    if (dongles.length === 0) return coded("dongle.none");
    if (index === null && serial === null) return coded("radio.unplugged");
    const present = dongles.map((each) =>
      coded("dongle.present", { index: each.index, serial: each.serial || "none" }),
    );
    return serial === null
      ? coded("dongle.noIndex", { index, present })
      : coded("dongle.noSerial", { serial, present });
  }
}
