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

/** Carries the log's homers over a restart of the decoders, which begin by knowing of none. */
export class HomerWatch {
  /** By the uid of its latest start: the receiver's time since which a homer has been listened for in vain. */
  private missedSinceT = new Map<string, number>();
  private notedS = -Infinity;

  private readonly openedS: number;

  constructor(private readonly logbook: Logbook) {
    this.openedS = logbook.clock.monotonicS();
  }

  /** Whether a start is only that of a homer which the log already has on. In doubt it is a new one, and alarms. */
  resumes({ channelHz, frequencyHz }: HomerDetection, replaying: boolean): boolean {
    const known = this.sounding().find((each) => each.channelHz === channelHz);
    if (!known || replaying !== (known.replayed ?? false)) return false;
    if (Math.abs((frequencyHz ?? Number.NaN) - (known.frequencyHz ?? Number.NaN)) > SAME_HOMER_HZ) return false;
    return (this.lastHeard(known).ageS ?? Infinity) < ENDING_SILENCE_S;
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
    return [...this.logbook.tracker.homers.values()].flatMap(({ event }) => (event.state === "on" ? event : []));
  }

  private lastHeard(start: HomerEvent): Moment {
    const noted = this.logbook.log.recall("homers heard")?.[start.uid];
    return momentOf({ ...start, ...noted }, this.logbook.now(), noted ? 0 : shiftOfS(start));
  }
}
