import { dlopen } from "bun:ffi";
import type { Address } from "../../common/address.ts";
import type { Coded } from "../../common/coded.ts";
import type { Settings } from "../../settings/settings.ts";
import { followKraken } from "../hunt/kraken.ts";
import type { Station } from "../station.ts";
import { followGpsd, LOCAL_GPSD, receiverIsPluggedIn } from "./gpsd.ts";
import { readSupply, supplyWarning } from "./supply.ts";
import { missingDataWarning, scriptWarnings, volatileLogWarning, writableRootWarning } from "./system-warnings.ts";

const AF_UNIX = 1;
const SOCK_DGRAM_NONBLOCK_CLOEXEC = 2 | 0o4000 | 0o2000000;

/**
 * sd_notify(3), or null when not run by systemd. It is sent from this process, since systemd may drop the message of a
 * child that has already ended, and through libc, since Bun has no Unix datagram sockets.
 */
function systemdNotifier(): ((state: string) => void) | null {
  const socketPath = process.env.NOTIFY_SOCKET;
  if (!socketPath || process.platform !== "linux") return null;
  const { symbols: libc } = dlopen("libc.so.6", {
    socket: { args: ["int", "int", "int"], returns: "int" },
    sendto: { args: ["int", "ptr", "usize", "int", "ptr", "u32"], returns: "i64" },
  });
  const socket = libc.socket(AF_UNIX, SOCK_DGRAM_NONBLOCK_CLOEXEC, 0);
  // struct sockaddr_un. A leading @ stands for the zero byte of an abstract name.
  const address = Buffer.concat([Buffer.from([AF_UNIX, 0]), Buffer.from(socketPath.replace(/^@/, "\0"))]);
  return (state) => {
    const message = Buffer.from(state);
    libc.sendto(socket, message, message.length, 0, address, address.length);
  };
}

type Stop = () => void;

const LOOK_EVERY_MS = 2000;

/** Now, and then again and again. */
function every(action: () => void, periodMs = LOOK_EVERY_MS): Stop {
  action();
  const timer = setInterval(action, periodMs);
  return () => clearInterval(timer);
}

/** Follows whatever is at an address, as that changes. */
function following(
  station: Station,
  wanted: (settings: Settings) => Address | null,
  start: (station: Station, address: Address) => Stop,
): Stop[] {
  let followed: Address | null = null;
  let stop: Stop | undefined;
  const follow = (): void => {
    const address = wanted(station.settings.current);
    if (Bun.deepEquals(address, followed)) return;
    stop?.();
    followed = address;
    stop = address ? start(station, address) : undefined;
  };
  return [station.settings.onChange.add(follow), every(follow), () => stop?.()];
}

function followGps(station: Station, address: Address): Stop {
  station.whereabouts.useGps(true);
  const stop = followGpsd({
    address,
    onPosition: (position, accuracyM) => station.whereabouts.takeFix(position, accuracyM),
    onTime: (utcMs) => station.clock.offer("gps", utcMs),
    onProblem: (line) => station.warnings.set("gps", line),
  });
  return () => {
    stop();
    station.whereabouts.useGps(false);
  };
}

/** The watchdog is fed only while both this thread and the receiver's working loop answer. */
function reportToSystemd(station: Station, isRestarting?: () => boolean): Stop {
  const notify = systemdNotifier();
  if (!notify) return () => {};
  notify("READY=1");
  const periodMs = Math.min(1000, Number(process.env.WATCHDOG_USEC) / 4000 || 1000);
  const stop = every(() => station.real.stalled || notify("WATCHDOG=1"), periodMs);
  return () => {
    stop();
    // Told that, systemd would kill the program that follows under the same process id.
    if (!isRestarting?.()) notify("STOPPING=1");
  };
}

function watchSupply(station: Station): Stop {
  // The kernel clears the firmware's own memory of a dip.
  let lowEarlier = false;
  return every(async () => {
    const supply = await readSupply();
    if (!supply) return;
    lowEarlier ||= supply.lowNow || supply.lowEarlier;
    station.warnings.set("supply", supplyWarning({ ...supply, lowEarlier }));
  });
}

function retryLogs(station: Station): Stop {
  let shown: Coded | null = null;
  return every(() => {
    for (const { log } of new Set([station.real.logbook, station.shown.logbook])) log.retry();
    const { warning } = station.real.logbook.log.health();
    if (!Bun.deepEquals(warning, shown)) station.onChange.tell();
    shown = warning;
  });
}

function watchSystem(station: Station): Stop {
  // The log stays where it was opened, whatever is mounted later.
  const { path } = station.real.logbook.log;
  station.warnings.set("log's disk", volatileLogWarning(path) ?? missingDataWarning(path));
  station.warnings.set("root", writableRootWarning());
  return every(() => station.warnings.set("system", scriptWarnings()));
}

/** Looks after what surrounds a running receiver: GPS, a direction finder, systemd, the supply and the disk. Returns the call that stops. */
export function watchSurroundings(
  station: Station,
  { appliance, isRestarting }: { appliance: boolean; isRestarting?(): boolean },
): Stop {
  // The clock may have found UTC before the log was open, with events of this boot still undated.
  if (appliance) station.real.logbook.dateEvents();
  // Once a case has had a GPS receiver of its own, losing it is a fault.
  let ownGps = false;
  const gpsAddress = ({ gpsd }: Settings): Address | null => {
    ownGps ||= appliance && receiverIsPluggedIn();
    return gpsd ?? (ownGps ? LOCAL_GPSD : null);
  };
  const stops = [
    ...following(station, gpsAddress, followGps),
    ...following(station, ({ kraken }) => kraken, followKraken),
    reportToSystemd(station, isRestarting),
    ...[watchSupply, retryLogs, ...(appliance ? [watchSystem] : [])].map((start) => start(station)),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
