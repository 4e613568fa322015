import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { type Coded, coded } from "../../common/coded.ts";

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

async function fromKernel(root: string): Promise<Supply | null> {
  const monitors = join(root, "sys/class/hwmon");
  for (const monitor of await readdir(monitors)) {
    const read = async (name: string): Promise<string> => (await Bun.file(join(monitors, monitor, name)).text()).trim();
    if ((await read("name")) !== "rpi_volt") continue;
    return { lowNow: (await read("in0_lcrit_alarm")) === "1", lowEarlier: false, hotNow: false };
  }
  return null;
}

/** Null on anything but a Raspberry Pi. `root` stands for "/". */
export async function readSupply(root = "/"): Promise<Supply | null> {
  const [firmware, kernel] = await Promise.all(
    [fromFirmware(), fromKernel(root)].map((each) => each.catch(() => null)),
  );
  return firmware ? { ...firmware, lowNow: firmware.lowNow || (kernel?.lowNow ?? false) } : kernel;
}

export function supplyWarning({ lowNow, lowEarlier, hotNow }: Supply): Coded | null {
  if (lowNow) return coded("system.lowVoltage");
  if (hotNow) return coded("system.hot");
  return lowEarlier ? coded("system.lowEarlier") : null;
}
