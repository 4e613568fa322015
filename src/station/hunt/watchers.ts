import { Subscribers } from "../../common/subscribers.ts";
import { lockKey, type MeterNews } from "../../decoder/instruments.ts";
import type { Lock } from "../../decoder/meter.ts";
import type { Receiver } from "../../decoder/receiver.ts";
import type { Spectrum } from "../../decoder/scope.ts";

/** Those who watch a waterfall or a meter, or listen. Each `watch` returns the call that stops it. */
export class Watchers {
  readonly spectra = new Subscribers<Spectrum>();
  private readonly meters = new Map<(news: MeterNews) => void, Lock>();

  /** `receivers` gives the one that is on the screen, and then any that listens behind it. */
  constructor(private readonly receivers: () => Receiver[]) {}

  watchSpectra(listener: (spectrum: Spectrum) => void): () => void {
    return this.asking(this.spectra.add(listener));
  }

  watchMeter(lock: Lock, listener: (news: MeterNews) => void): () => void {
    this.meters.set(listener, lock);
    return this.asking(() => this.meters.delete(listener));
  }

  tellMeter(news: MeterNews): void {
    for (const [listener, lock] of this.meters) if (lockKey(lock) === lockKey(news.lock)) listener(news);
  }

  /** Also for when the receivers have changed. */
  ask(): void {
    for (const [index, receiver] of this.receivers().entries()) {
      receiver.wantSpectra(index === 0 && this.spectra.size > 0);
      receiver.lockOn(index === 0 ? [...this.meters.values()] : []);
    }
  }

  private asking(remove: () => void): () => void {
    this.ask();
    return () => {
      remove();
      this.ask();
    };
  }
}
