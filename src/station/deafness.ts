import { type Coded, chain, coded } from "../common/coded.ts";
import { Subscribers } from "../common/subscribers.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { StationNews } from "../outputs/alerts/news.ts";
import { bandTitle } from "../signals/signal.ts";
import type { Alarm } from "../tracking/alarms.ts";
import { STALLED_AFTER_S } from "../tracking/coverage.ts";

// A dongle that stumbles is open again within this.
const LOST_FOR_S = 5;
// Longer than a start, an overrun's mark on the bands, or a shared tuner's round.
const UNHEARD_FOR_S = 20;
// So a loose plug is one fault, and not many.
const RECOVERED_AFTER_S = 3;

interface Fault {
  cause: Coded;
  /** How long it must last. */
  afterS: number;
}

/** Bands that are given up on purpose, to a hunt or for want of a tuner, are no fault. */
function faultIn(receiver: ReceiverStatus | null): Fault | null {
  if (!receiver) return { cause: coded("banner.stalled"), afterS: UNHEARD_FOR_S };
  const { radios, bands, heldBand } = receiver;
  const real = radios.filter(({ kind }) => kind !== "file" && kind !== "drill");
  const lost = real.find(({ state }) => state === "lost");
  const failing = lost ?? real.find(({ state }) => state === "deaf");
  const isOwed = (band: string): boolean =>
    real.some(({ state, kind, bands }) => state === "starting" || (kind !== "audio" && bands.includes(band)));
  const deaf = bands.filter(
    ({ name, listening, watch, signals }) =>
      !listening &&
      watch !== "unknown" &&
      signals.length > 0 &&
      name === (heldBand ?? name) &&
      (failing || isOwed(name)),
  );
  if (deaf.length === 0) return null;
  const unheard = coded("deaf.bands", { bands: deaf.map(bandTitle) });
  const cause = chain("chain.sentences", failing ? [unheard, failing.detail] : [unheard]);
  return { cause, afterS: lost ? LOST_FOR_S : UNHEARD_FOR_S };
}

/** Whether the radios have been deaf for long enough to call someone. */
export class Deafness {
  /** `starting` until it has either heard or been deaf for long enough. `off` with no real radio in use. */
  state: StationNews["state"] = "starting";
  /** While it is deaf. */
  cause: Coded | null = null;
  readonly onChange = new Subscribers();
  private alarmKey: string | null = null;
  private deafS = 0;
  private hearingS = 0;

  constructor(private lookedS: number) {}

  /** Until it is acknowledged, or the radios hear again. */
  get alarms(): Alarm[] {
    const key = this.alarmKey;
    return key ? [{ key, level: "alarm", cause: "deaf", origin: "real", beaconId: null, channelHz: null }] : [];
  }

  acknowledge(keys: readonly string[]): void {
    if (this.alarmKey && keys.includes(this.alarmKey)) this.alarmKey = null;
  }

  /** `receiver` is null while it does not answer. */
  look(receiver: ReceiverStatus | null, hasRealRadio: boolean, nowS: number): void {
    // The computer's own sleep is over by the time that it is known.
    const stepS = Math.min(nowS - this.lookedS, STALLED_AFTER_S);
    this.lookedS = nowS;
    const fault = hasRealRadio ? faultIn(receiver) : null;
    this.hearingS = fault ? 0 : this.hearingS + stepS;
    if (fault) {
      // The wait for a receiver's first word does not count against the radio that it then misses.
      const isFirstWord = receiver !== null && receiver.t < this.deafS;
      this.deafS = (isFirstWord ? receiver.t : this.deafS) + stepS;
      if (this.deafS >= fault.afterS) this.become("deaf", fault.cause);
    } else if (this.hearingS >= RECOVERED_AFTER_S) {
      this.deafS = 0;
      this.become(hasRealRadio ? "listening" : "off", null);
    }
  }

  private become(state: Deafness["state"], cause: Coded | null): void {
    this.cause = cause;
    if (state === this.state) return;
    this.state = state;
    this.alarmKey = state === "deaf" ? `deaf:${crypto.randomUUID()}` : null;
    this.onChange.tell();
  }
}
