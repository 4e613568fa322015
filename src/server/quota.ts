import { isKiosk, type PageRequest, Refusal } from "./request.ts";

const KIOSK = "kiosk";

/** Counts things held open, such as streams. The kiosk has a quota of its own. */
export class Quota {
  private readonly held = new Map<string, number>();

  constructor(
    private readonly what: "pages" | "downloads" | "listeners",
    private readonly most: number,
    private readonly mostPerPhone: number,
  ) {}

  /** Takes one place, or refuses the request. Returns the call that gives it back, which may be repeated. */
  take(visit: PageRequest): () => void {
    const holder = isKiosk(visit) ? KIOSK : visit.env.peer;
    const own = this.held.get(holder) ?? 0;
    const phones = [...this.held].reduce((sum, [name, count]) => (name === KIOSK ? sum : sum + count), 0);
    if (holder === KIOSK ? own >= this.most : own >= this.mostPerPhone || phones >= this.most) {
      throw new Refusal(503, "request.tooManyOpen", { what: this.what });
    }
    this.held.set(holder, own + 1);
    let given = false;
    return () => {
      if (given) return;
      given = true;
      const left = (this.held.get(holder) ?? 1) - 1;
      if (left > 0) this.held.set(holder, left);
      else this.held.delete(holder);
    };
  }
}
