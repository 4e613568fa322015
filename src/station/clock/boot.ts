import { uptime } from "node:os";
import { systemText } from "../../common/system-text.ts";

/** The kernel's name for this boot. Where it has none, each run counts as a boot. */
export function bootKey(): string {
  const key =
    process.platform === "darwin"
      ? Bun.spawnSync(["/usr/sbin/sysctl", "-n", "kern.bootsessionuuid"]).stdout.toString().trim()
      : systemText("/proc/sys/kernel/random/boot_id");
  return key || crypto.randomUUID();
}

export interface Timers {
  /** Fine, but it stands still while the computer sleeps. */
  runningS(): number;
  /** Coarse, and it counts sleep. */
  uptimeS(): number;
  wallS(): number;
}

const SYSTEM_TIMERS: Timers = {
  runningS: () => performance.now() / 1000,
  uptimeS: () => Number.parseFloat(systemText("/proc/uptime")) || uptime(),
  wallS: () => Date.now() / 1000,
};

// os.uptime() may come in whole seconds.
const LEAST_SLEEP_S = 1.5;

/** Gives the seconds since power-on, sleep included. They never go back. */
export function sincePowerOn({ runningS, uptimeS, wallS }: Timers = SYSTEM_TIMERS): () => number {
  let offsetS = uptimeS() - runningS();
  let wallOffsetS = wallS() - runningS();
  return () => {
    // Sleep and a change of date both move the wall clock. Only sleep moves the uptime.
    if (Math.abs(wallS() - runningS() - wallOffsetS) > LEAST_SLEEP_S) {
      wallOffsetS = wallS() - runningS();
      const sleptS = uptimeS() - runningS() - offsetS;
      if (sleptS > LEAST_SLEEP_S) offsetS += sleptS;
    }
    return offsetS + runningS();
  };
}
