import { join } from "node:path";
import { type Coded, coded } from "../../common/coded.ts";
import { filesIn } from "../../common/folder.ts";
import { systemText } from "../../common/system-text.ts";

export interface Supply {
  lowNow: boolean;
  lowEarlier: boolean;
  hotNow: boolean;
}

// The bits of the firmware's get_throttled.
const LOW_NOW = 1 << 0;
const HOT_NOW = 1 << 3;
const LOW_EARLIER = 1 << 16;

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

/** Null on anything but a Raspberry Pi. `root` stands for "/". */
export async function readSupply(root = "/"): Promise<Supply | null> {
  const [firmware, lowNow] = [await fromFirmware().catch(() => null), isLowByKernel(root)];
  if (lowNow === null) return firmware;
  return { lowEarlier: false, hotNow: false, ...firmware, lowNow: lowNow || (firmware?.lowNow ?? false) };
}

export function supplyWarning({ lowNow, lowEarlier, hotNow }: Supply): Coded | null {
  if (lowNow) return coded("system.lowVoltage");
  if (hotNow) return coded("system.hot");
  return lowEarlier ? coded("system.lowEarlier") : null;
}
