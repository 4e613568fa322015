import type { MeterNews } from "../../decoder/instruments.ts";
import { type Lock, type MeterReading, REACH_HZ } from "../../decoder/meter.ts";
import { CHANNEL_STEP_HZ } from "../../signals/sarsat/shared/facts.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { frequencyOfTarget } from "../../tracking/hunt/events.ts";
import { isPulsed, type Target, targetNamed } from "../../tracking/hunt/targets.ts";
import { observe } from "../../tracking/observation.ts";
import type { Picture } from "../../tracking/picture.ts";
import type { Station } from "../station.ts";

type Stop = () => void;

const RETUNE_EVERY_MS = 1000;
// The meter follows a carrier further than this by itself.
const RETUNE_BEYOND_HZ = 1000;
// An AIS device takes turns on two channels. The meter stays on one, and reads the messages that are sent there.
const OTHER_CHANNEL_HZ = 40_000;
// Longer than any decoder takes to report.
const KEPT_READINGS = 80;
// A burst's level is that of its start: a first-generation carrier, or the whole of an AIS message.
const BURST_START_S = 0.25;

// Locks are rounded to this, so that pages on one target share a meter.
const STEP_HZ = 500;

/** Halfway to the next steady signal, if that is within the meter's own reach. */
function reachOf({ lines }: Picture, { id }: Target, frequencyHz: number): number | undefined {
  const apartHz = Math.min(
    ...lines.flatMap((line) => (line.id === id ? [] : Math.abs(line.frequencyHz - frequencyHz))),
  );
  return apartHz / 2 < REACH_HZ ? STEP_HZ * Math.max(2, Math.floor(apartHz / 2 / STEP_HZ)) : undefined;
}

/** Keeps a meter on a target, which may drift, or be heard only after it was chosen. */
function follow(station: Station, id: string, listening: boolean, listener: (news: MeterNews) => void): Stop {
  let locked: Pick<Lock, "frequencyHz" | "reachHz"> & { stop: Stop } = { frequencyHz: -Infinity, stop() {} };
  const retune = (): void => {
    const { signals } = station.status();
    const target = targetNamed(signals, id);
    if (!target?.frequencyHz) return;
    const movedHz = Math.abs(target.frequencyHz - locked.frequencyHz);
    const [frequencyHz, pulsed] = [STEP_HZ * Math.round(target.frequencyHz / STEP_HZ), isPulsed(target)];
    const reachHz = pulsed ? undefined : reachOf(signals, target, frequencyHz);
    if (movedHz < RETUNE_BEYOND_HZ && reachHz === locked.reachHz) return;
    if (target.beacon && movedHz > OTHER_CHANNEL_HZ && movedHz < Infinity) return;
    locked.stop();
    const lock = { frequencyHz, pulsed, listening, reachHz };
    locked = { ...lock, stop: station.watchers.watchMeter(lock, listener) };
  };
  retune();
  const timer = setInterval(retune, RETUNE_EVERY_MS);
  return () => {
    clearInterval(timer);
    locked.stop();
  };
}

export function followSound(station: Station, id: string, onSound: (sound: Int16Array) => void): Stop {
  return follow(station, id, true, (news) => "sound" in news && onSound(news.sound));
}

/**
 * A homer gives a reading ten times a second. A beacon gives one for each burst that is decoded as its own, so that
 * another on its channel never moves the meter.
 */
export function followLevel(station: Station, id: string, onReading: (reading: MeterReading) => void): Stop {
  const recent: MeterReading[] = [];
  let lockedHz = 0;
  let burstT: number | null = null;
  const settle = (): void => {
    const fromT = burstT ?? Infinity;
    if (!recent.some(({ t }) => t >= fromT + BURST_START_S)) return;
    const during = recent.filter(({ t }) => t > fromT && t < fromT + 1.5 * BURST_START_S);
    burstT = null;
    const [strongest] = during.toSorted((a, b) => b.levelDb - a.levelDb);
    if (strongest) onReading({ ...strongest, saturated: during.some(({ saturated }) => saturated) });
  };
  const hear = (event: LoggedEvent): void => {
    // What cannot be read is hunted by its frequency.
    const isUnread = event.type === "unreadable" && frequencyOfTarget(id) !== null;
    if (event.station !== undefined || !("frequencyHz" in event) || !(isUnread || observe(event)?.id === id)) return;
    if (Math.abs((event.frequencyHz ?? 0) - lockedHz) > (isUnread ? CHANNEL_STEP_HZ / 2 : OTHER_CHANNEL_HZ)) return;
    burstT = event.t;
    settle();
  };
  const stopHearing = station.shown.logbook.onEvent.add(hear);
  const stop = follow(station, id, false, (news) => {
    if (!("reading" in news)) return;
    if (!news.lock.pulsed) return onReading(news.reading);
    lockedHz = news.lock.frequencyHz;
    if (recent.push(news.reading) > KEPT_READINGS) recent.shift();
    settle();
  });
  return () => {
    stopHearing();
    stop();
  };
}
