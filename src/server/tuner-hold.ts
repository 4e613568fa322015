import type { Station } from "../station/station.ts";

const RELEASE_AFTER_MS = 30_000;

/** A hunt's hold on the tuner. It lapses when no hunt page is open, so that a pocketed phone cannot leave a band deaf. */
export class TunerHold {
  private openPages = 0;
  private timer: Timer | undefined;

  constructor(
    private readonly station: Pick<Station, "shown">,
    private readonly releaseAfterMs = RELEASE_AFTER_MS,
  ) {}

  set(band: string | null): void {
    this.station.shown.receiver.hold(band);
    this.rearm();
  }

  /** Returns the call that says the page has closed. */
  pageOpened(): () => void {
    this.openPages++;
    this.rearm();
    return () => {
      this.openPages--;
      this.rearm();
    };
  }

  private rearm(): void {
    clearTimeout(this.timer);
    if (this.openPages === 0)
      this.timer = setTimeout(() => this.station.shown.receiver.hold(null), this.releaseAfterMs).unref();
  }
}
