// Only the receiver's attributes are ever written: the Pluto's transmitter is never touched.

import { type Address, addressText } from "../../common/address.ts";
import { type Coded, coded } from "../../common/coded.ts";
import { faultOf, UserError } from "../../common/errors.ts";
import type { Band } from "../../signals/signal.ts";
import { fullGainDb, type Radio, type RadioContext, type RadioSink, type Tuner } from "../radio.ts";
import { centerOf, channelsInMhz, correctedHz, planTunings, type TuningPlan, WIDE_RATE_HZ } from "../tuning-plan.ts";
import { Iiod } from "./iiod.ts";

// 14 ms each. The kernel's usual four would overflow in any pause of 55 ms.
const BUFFER_SAMPLES = 32_768;
const BUFFER_COUNT = 64;
// The synthesizer and the converter's clock come within a few hertz of what is asked.
const SAME_HZ = 1000;
const GAINS_DB = Array.from({ length: 71 }, (_, gainDb) => gainDb);
// Faster than any crystal, so a real Pluto is never held back; an emulator that answers at once is.
const FASTEST_PACE = 1.001;

/** False, too, where the attribute cannot be read. */
async function differs(control: Iiod, attribute: string, wantedHz: number): Promise<boolean> {
  return Math.abs(Number.parseFloat((await control.read(attribute)) ?? "") - wantedHz) > SAME_HZ;
}

/** Stretches 12-bit values so that the converter's rails are those of cs16. */
function toFullScale(bytes: Uint8Array): Uint8Array {
  const values = new Int16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1);
  for (let i = 0; i < values.length; i++) values[i] = values[i] >= 2047 ? 32767 : Math.max(-32768, 16 * values[i]);
  return bytes;
}

export class Pluto implements Radio {
  private links: Iiod[] = [];

  constructor(
    private readonly address: Address,
    private readonly context: RadioContext,
  ) {}

  open(sink: RadioSink): Promise<Tuner> {
    return this.start(sink).catch(this.complain);
  }

  async close(): Promise<void> {
    await Promise.all(this.links.splice(0).map((link) => link.close()));
  }

  private async start(sink: RadioSink): Promise<Tuner> {
    const { settings, bands } = this.context;
    const control = this.link();
    const devices = await control.devices();
    const phy = devices.get("ad9361-phy");
    const converter = devices.get("cf-ad9361-lpc");
    if (!phy || !converter) throw new UserError("pluto.noReceiver");
    const input = `${phy} INPUT voltage0`;
    const oscillator = `${phy} OUTPUT altvoltage0 frequency`;
    const plan = planTunings(bands, () => WIDE_RATE_HZ);
    if (!(await control.write(`${input} sampling_frequency`, plan.rateHz))) throw new UserError("pluto.refusedRate");
    // Other software may have left the FPGA's decimator on, which divides the rate by 8.
    const streamRate = `${converter} INPUT voltage0 sampling_frequency`;
    await control.write(streamRate, plan.rateHz);
    if (await differs(control, streamRate, plan.rateHz)) throw new UserError("pluto.refusedRate");
    await control.write(`${input} rf_bandwidth`, plan.rateHz);
    await control.write(`${input} gain_control_mode`, "manual");
    const tuned = { centerHz: 0, gainDb: fullGainDb(GAINS_DB, settings.gainDb) };
    await control.write(`${input} hardwaregain`, tuned.gainDb);
    const missed = await this.bandsOutOfReach(control, oscillator, plan);
    const outOfReach = coded("pluto.outOfReach", { mhz: channelsInMhz(missed) });
    if (missed.length === bands.length) throw new UserError(outOfReach);
    // Samples have a connection of their own, so that a retune never waits behind them.
    const data = this.link();
    if (!(await data.openBuffer(converter, BUFFER_SAMPLES, BUFFER_COUNT))) throw new UserError("pluto.busy");
    this.relay(data, converter, plan.rateHz, sink).catch((error) => sink.lost(this.complaint(error)));
    // iiod shares one buffer among its clients, and lets any of them retune.
    const check = async (): Promise<void> => {
      const moved = tuned.centerHz > 0 && (await differs(control, oscillator, this.corrected(tuned.centerHz)));
      if (moved || (await differs(control, streamRate, plan.rateHz))) throw new UserError("pluto.retuned");
    };
    const tune = async (centerHz: number, gainDb: number): Promise<void> => {
      await check();
      if (gainDb !== tuned.gainDb && !(await control.write(`${input} hardwaregain`, gainDb))) {
        throw new UserError("pluto.refusedGain");
      }
      if (centerHz !== tuned.centerHz && !(await control.write(oscillator, this.corrected(centerHz)))) {
        throw new UserError("pluto.refusedFrequency");
      }
      Object.assign(tuned, { centerHz, gainDb });
    };
    return {
      kind: "tuner",
      description: coded("pluto.radio", { host: this.address.host }),
      warning: missed.length > 0 ? outOfReach : null,
      plan,
      format: "cs16",
      gainsDb: GAINS_DB,
      fullGainDb: tuned.gainDb,
      remote: true,
      outOfReach: missed.map(({ name }) => name),
      tune: (centerHz, gainDb) => tune(centerHz, gainDb).catch(this.complain),
      confirm: () => check().catch(this.complain),
      confirmEveryS: 1,
    };
  }

  /** Tries each band, since firmware may state one range and keep to another. */
  private async bandsOutOfReach(control: Iiod, oscillator: string, plan: TuningPlan): Promise<Band[]> {
    const lowestHz = Number(/\d+/.exec((await control.read(`${oscillator}_available`)) ?? "")?.[0] ?? 0);
    const missed: Band[] = [];
    for (const band of this.context.bands) {
      const askedHz = this.corrected(centerOf(plan, band));
      const taken = askedHz >= lowestHz && (await control.write(oscillator, askedHz));
      if (!taken || (await differs(control, oscillator, askedHz))) missed.push(band);
    }
    return missed;
  }

  private async relay(data: Iiod, converter: string, rateHz: number, sink: RadioSink): Promise<never> {
    const buffer = new Uint8Array(4 * BUFFER_SAMPLES);
    for (let dueS = this.context.nowS(); ; ) {
      const bytes = await data.readBuffer(converter, buffer);
      dueS += BUFFER_SAMPLES / rateHz / FASTEST_PACE;
      if (dueS > this.context.nowS()) await Bun.sleep(1000 * (dueS - this.context.nowS()));
      if (bytes.length > 0) sink.stream(toFullScale(bytes));
    }
  }

  private corrected(centerHz: number): number {
    return correctedHz(centerHz, this.context.settings.ppm);
  }

  private link(): Iiod {
    const link = new Iiod(this.address);
    this.links.push(link);
    return link;
  }

  private complaint(error: unknown): Coded {
    const cause = faultOf(error);
    const isWhole = cause.coded === "pluto.outOfReach" || cause.coded === "pluto.retuned";
    return isWhole ? cause : coded("pluto.silent", { place: addressText(this.address), cause });
  }

  private readonly complain = (error: unknown): never => {
    throw new UserError(this.complaint(error));
  };
}
