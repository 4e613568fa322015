import type { Settings } from "../settings/settings.ts";
import type { Instrument } from "../station/instrument.ts";
import { volatileLogWarning } from "./checks.ts";
import { followGpsd } from "./gpsd.ts";
import { readSupply, supplyWarning } from "./supply.ts";
import { systemdNotifier } from "./systemd.ts";

type Stop = () => void;

const SUPPLY_EVERY_MS = 2000;
const RETRY_EVERY_MS = 2000;

function every(periodMs: number, action: () => void): Stop {
  const timer = setInterval(action, periodMs);
  return () => clearInterval(timer);
}

function followGps(instrument: Instrument): Stop {
  let followed: Settings["gpsd"] = null;
  let stop: Stop | undefined;
  const follow = ({ gpsd: address }: Settings): void => {
    if (Bun.deepEquals(address, followed)) return;
    stop?.();
    followed = address;
    stop = address
      ? followGpsd({
          address,
          onPosition(position) {
            const cameOrWent = !position !== !instrument.gpsPosition;
            instrument.gpsPosition = position;
            if (cameOrWent) instrument.onChange.tell();
          },
          onTime: (utcMs) => instrument.clock.offer("gps", utcMs),
          onProblem: (line) => instrument.warn("gps", line),
        })
      : undefined;
  };
  follow(instrument.settings);
  const remove = instrument.onSettings.add(follow);
  return () => {
    remove();
    stop?.();
  };
}

/** The watchdog is fed only while both this thread and the receiver's working loop answer. */
function reportToSystemd(instrument: Instrument): Stop {
  const notify = systemdNotifier();
  if (!notify) return () => {};
  notify("READY=1");
  const periodMs = Math.min(1000, Number(process.env.WATCHDOG_USEC) / 4000 || 1000);
  const stop = every(periodMs, () => instrument.alive && notify("WATCHDOG=1"));
  return () => {
    stop();
    notify("STOPPING=1");
  };
}

function watchSupply(instrument: Instrument): Stop {
  // The kernel clears the firmware's own memory of a dip.
  let lowEarlier = false;
  const look = async (): Promise<void> => {
    const supply = await readSupply();
    if (!supply) return;
    lowEarlier ||= supply.lowNow || supply.lowEarlier;
    instrument.warn("supply", supplyWarning({ ...supply, lowEarlier }));
  };
  void look();
  return every(SUPPLY_EVERY_MS, look);
}

function retryLogs(instrument: Instrument): Stop {
  let shown: string | null = null;
  return every(RETRY_EVERY_MS, () => {
    for (const { log } of new Set([instrument.main, instrument.station])) log.retry();
    const { warning } = instrument.main.log.health();
    if (warning !== shown) instrument.onChange.tell();
    shown = warning;
  });
}

/** Looks after what surrounds a running receiver: GPS, systemd, the supply and the disk. Returns the call that stops. */
export function attendTo(instrument: Instrument, { appliance }: { appliance: boolean }): Stop {
  if (appliance) {
    instrument.warn("volatile log", volatileLogWarning(instrument.main.log.path));
    // The clock may have found UTC before the log was open, with events of this boot still undated.
    instrument.main.dateEvents();
  }
  const stops = [followGps, reportToSystemd, watchSupply, retryLogs].map((start) => start(instrument));
  return () => {
    for (const stop of stops) stop();
  };
}
