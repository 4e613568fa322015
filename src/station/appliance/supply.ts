import { join } from "node:path";
import { type Coded, coded } from "../../common/coded.ts";
import { filesIn } from "../../common/folder.ts";
import { systemText } from "../../common/system-text.ts";

export interface Supply {
  /** Null where the kernel cannot tell. */
  lowNow: boolean | null;
  lowEarlier: boolean;
  hotNow: boolean;
}

// The bits of the firmware's get_throttled.
const LOW_NOW = 1 << 0;
const HOT_NOW = 1 << 3;
const LOW_EARLIER = 1 << 16;
// From here a Pi's firmware slows the processor.
const SLOWS_AT_C = 80;

async function fromFirmware(): Promise<Supply | null> {
  const vcgencmd = Bun.which("vcgencmd", { PATH: process.env.PATH });
  if (!vcgencmd) return null;
  const answer = await Bun.spawn([vcgencmd, "get_throttled"], { stderr: "ignore", timeout: 2000 }).stdout.text();
  const bits = Number(/throttled=(0x[\da-f]+)/i.exec(answer)?.[1]);
  if (Number.isNaN(bits)) return null;
  return { lowNow: (bits & LOW_NOW) !== 0, lowEarlier: (bits & LOW_EARLIER) !== 0, hotNow: (bits & HOT_NOW) !== 0 };
}

function isLowByKernel(root: string): boolean | null {
  const monitors = filesIn(join(root, "sys/class/hwmon"), /./);
  const monitor = monitors.find(({ path }) => systemText(join(path, "name")) === "rpi_volt");
  return monitor ? systemText(join(monitor.path, "in0_lcrit_alarm")) === "1" : null;
}

function isHotByKernel(root: string): boolean | null {
  const zones = filesIn(join(root, "sys/class/thermal"), /^thermal_zone/);
  const zone = zones.find(({ path }) => systemText(join(path, "type")) === "cpu-thermal");
  return zone ? Number(systemText(join(zone.path, "temp"))) >= 1000 * SLOWS_AT_C : null;
}

/** Null on a computer that tells of neither voltage nor heat. `root` stands for "/". */
export async function readSupply(root = "/"): Promise<Supply | null> {
  const firmware = await fromFirmware().catch(() => null);
  const [isLow, isHot] = [isLowByKernel(root), isHotByKernel(root)];
  if (!firmware && isLow === null && isHot === null) return null;
  const { lowNow = isLow, lowEarlier = false, hotNow = false } = firmware ?? {};
  return { lowNow: isLow || lowNow, lowEarlier, hotNow: isHot || hotNow };
}

export function supplyWarning({ lowNow, lowEarlier, hotNow }: Supply): Coded | null {
  if (lowNow) return coded("system.lowVoltage");
  if (hotNow) return coded("system.hot");
  return lowEarlier ? coded("system.lowEarlier") : null;
}
