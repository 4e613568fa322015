import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Logbook } from "../log/logbook.ts";
import type { HomerDetection } from "../signals/homer/event.ts";
import { listeningOn } from "../tracking/coverage.ts";
import { type HomerEvent, shiftOfS } from "../tracking/events.ts";
import { FAIR_HOMER_LISTEN_S } from "../tracking/homer-picture.ts";
import { isoTime, type Moment, momentOf } from "../tracking/moment.ts";
import { ENDING_SILENCE_S } from "../tracking/spell.ts";

// A power cut then makes a homer's last time on the air no more than this too early.
const NOTE_EVERY_S = 30;
// Further than a homer drifts.
const SAME_HOMER_HZ = 15_000;
// What warmth does to two crystals. Where no clock can tell, the frequency alone must show that it is the same homer.
const SURELY_SAME_HZ = 1000;

/** Carries the log's homers over a restart of the decoders, which begin by knowing of none. */
export class HomerWatch {
  /** By the uid of its latest start: the receiver's time since which a homer has been listened for in vain. */
  private missedSinceT = new Map<string, number>();
  private notedS = -Infinity;
  /** Those that were resumed across a cut of unknown length, until the clock is set. */
  private undated: { start: HomerDetection; atS: number; lastHeardMs: number }[] = [];
  private readonly openedS: number;

  constructor(private readonly logbook: Logbook) {
    this.openedS = logbook.clock.monotonicS();
  }

  /** Whether a start, at that monotonic time, is only that of a homer which the log already has on. */
  resumes(start: HomerDetection, atS: number, replaying: boolean): boolean {
    const known = this.sounding().find(({ channelHz }) => channelHz === start.channelHz);
    if (!known || replaying !== (known.replayed ?? false)) return false;
    const apartHz = Math.abs((start.frequencyHz ?? Number.NaN) - (known.frequencyHz ?? Number.NaN));
    const { ageS, time } = this.lastHeard(known);
    if (ageS !== null) return ageS < ENDING_SILENCE_S && !(apartHz > SAME_HOMER_HZ);
    if (!(apartHz < SURELY_SAME_HZ)) return false;
    if (time !== null) this.undated.push({ start: { ...start }, atS, lastHeardMs: Date.parse(time) });
    return true;
  }

  /** New starts for those that the clock now shows to have been resumed after too long. `originS` is the receiver's. */
  startsDue(originS: number): HomerDetection[] {
    const powerOnMs = this.logbook.clock.utcMs(0);
    if (powerOnMs === null) return [];
    return this.undated.splice(0).flatMap(({ start, atS, lastHeardMs }) => {
      if (atS + (powerOnMs - lastHeardMs) / 1000 < ENDING_SILENCE_S) return [];
      // Just after the event that it puts right.
      const t = atS - originS + 0.001;
      return { ...start, t, heardT: t - (start.t - start.heardT) };
    });
  }

  /** The ends of those that a fair listen has not found. A recording never ends a real one. */
  endsDue(receiver: ReceiverStatus, replaying: boolean): (HomerDetection & Pick<HomerEvent, "replayed">)[] {
    const { t, homers } = receiver;
    const missed = this.sounding().filter(
      ({ channelHz, replayed }) =>
        (replayed || !replaying) &&
        listeningOn(this.logbook.coverage, receiver, { kind: "homer", frequencyHz: channelHz }) &&
        // Audio does not show on which frequency a homer is.
        !homers.some((live) => live.channelHz === channelHz || live.frequencyHz === null),
    );
    this.missedSinceT = new Map(missed.map(({ uid }) => [uid, Math.min(t, this.missedSinceT.get(uid) ?? t)]));
    return missed.flatMap((start) => {
      const { uid, channelHz, frequencyHz, offsetHz, cn0DbHz, replayed } = start;
      const heardT = this.missedSinceT.get(uid) as number;
      if (t - heardT < FAIR_HOMER_LISTEN_S) return [];
      const heard = { t, heardT, channelHz, frequencyHz, offsetHz, cn0DbHz, replayed };
      return { type: "homer", state: "off", ...heard, stoppedAfter: this.lastHeard(start).time };
    });
  }

  /** A homer logs nothing while it goes on, so the log is told now and then that it does. */
  noteHeard({ t, homers }: ReceiverStatus, isLast = false): void {
    const { log, clock } = this.logbook;
    const { boot, monotonicS: nowS } = this.logbook.now();
    if (homers.length === 0 || (!isLast && nowS - this.notedS < NOTE_EVERY_S)) return;
    this.notedS = nowS;
    const before = log.recall("homers heard") ?? {};
    const heard = this.sounding().map((start) => {
      const { uid, channelHz } = start;
      const live = homers.find((each) => each.channelHz === channelHz);
      if (!live || start.boot !== boot || start.monotonicS < this.openedS) return [uid, before[uid]];
      const monotonicS = nowS - (t - live.heardT);
      return [uid, { boot, monotonicS, time: isoTime(clock.utcMs(monotonicS)) }];
    });
    log.remember("homers heard", Object.fromEntries(heard));
  }

  private sounding(): HomerEvent[] {
    return this.logbook.tracker.latestHomers().filter(({ state }) => state === "on");
  }

  private lastHeard(start: HomerEvent): Moment {
    const noted = this.logbook.log.recall("homers heard")?.[start.uid];
    return momentOf({ ...start, ...noted }, this.logbook.now(), noted ? 0 : shiftOfS(start));
  }
}
