import type { Pointer } from "bun:ffi";
import { coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import type { DeviceFacts, OpenDevice } from "../native/driver.worker.ts";
import { insist } from "../native/insist.ts";
import { fullGainDb, type RadioContext } from "../radio.ts";
import { centerOf, planTunings, reachOf } from "../tuning-plan.ts";
import { openAdvice, refuseUnknownModel } from "./advice.ts";
import { driverFile, librtlsdr } from "./library.ts";
import type { DongleInfo } from "./probe.ts";
import { tunerChip } from "./tuner-chips.ts";

export interface DongleOrder extends Pick<RadioContext, "settings" | "bands"> {
  type: "rtlsdr";
  dongle: DongleInfo;
}

// 8 ms each at 1.024 MS/s, since a shared tuner acts on the newest; half a second of them is queued with the kernel.
export const TRANSFER_BYTES = 16_384;
export const TRANSFER_COUNT = 64;

function configure(device: Pointer, { dongle, settings, bands }: DongleOrder): DeviceFacts {
  const library = librtlsdr();
  const { name, gainsDb, rangesHz } = tunerChip(library.rtlsdr_get_tuner_type(device));
  const plan = planTunings(bands);
  const reach = reachOf(name, bands, rangesHz);
  const home = bands.find((band) => !reach.outOfReach.includes(band.name)) ?? bands[0];
  const gainDb = fullGainDb(gainsDb, settings.gainDb);
  const ppm = Math.round(settings.ppm ?? 0);
  const steps = [
    // Setting the rate retunes, and with no frequency yet some drivers then leave the tuner's filter wide open.
    () => library.rtlsdr_set_center_freq(device, centerOf(plan, home)),
    () => library.rtlsdr_set_sample_rate(device, plan.rateHz),
    // It gives -2 when there is nothing to change, as on a second try.
    () => (ppm === 0 || [0, -2].includes(library.rtlsdr_set_freq_correction(device, ppm)) ? 0 : -1),
    () => library.rtlsdr_set_agc_mode(device, 0),
    () => library.rtlsdr_set_tuner_gain_mode(device, 1),
    () => library.rtlsdr_set_tuner_gain(device, Math.round(10 * gainDb)),
    () => library.rtlsdr_set_bias_tee?.(device, Number(settings.biasTee)) ?? 0,
    () => library.rtlsdr_reset_buffer(device),
  ];
  if (!steps.every((step) => insist(step))) throw new UserError("dongle.noOrders");
  const model = `${dongle.maker} ${dongle.product}`.trim() || coded("dongle.unnamed");
  const description = coded("dongle.radio", { model, serial: dongle.serial || "none", chip: name });
  return { description, ...reach, plan, format: "cu8", gainsDb, fullGainDb: gainDb, remote: false };
}

export function openDongle(order: DongleOrder, undo: DisposableStack): OpenDevice {
  refuseUnknownModel(order.dongle.product, driverFile());
  const library = librtlsdr();
  const handle = new BigUint64Array(1);
  const code = library.rtlsdr_open(handle, order.dongle.index);
  if (code < 0) throw new UserError(openAdvice(code));
  const device = Number(handle[0]) as Pointer;
  undo.defer(() => {
    // A bias tee stays on after the dongle is closed.
    if (order.settings.biasTee) library.rtlsdr_set_bias_tee?.(device, 0);
    library.rtlsdr_close(device);
  });
  return {
    device,
    facts: configure(device, order),
    deliveryBytes: TRANSFER_BYTES,
    stream: ({ callback, context }) =>
      library.rtlsdr_read_async(device, callback, context, TRANSFER_COUNT, TRANSFER_BYTES),
  };
}
