import { isKiosk, type PageRequest, Refusal, type Typed } from "./request.ts";

const KIOSK = "kiosk";

/** Counts the answers that are held open, such as streams. The kiosk has a quota of its own. */
export class Quota {
  private readonly holders = new Map<DisposableStack, string>();

  constructor(
    private readonly what: "pages" | "downloads" | "listeners",
    private readonly most: number,
    private readonly mostPerPhone: number,
  ) {}

  /** Answers with a stream that takes one place, or refuses. That is held until the stream or its reader ends it. */
  answer(visit: PageRequest, headers: Typed, open: (held: DisposableStack) => ReadableStream): Response {
    // Nobody would ever close the stream of an answer that has no body.
    if (visit.req.method === "HEAD") return visit.body(null, 200, headers);
    const holder = isKiosk(visit) ? KIOSK : visit.env.peer;
    const all = [...this.holders.values()];
    const own = all.filter((each) => each === holder).length;
    const phones = all.filter((each) => each !== KIOSK).length;
    if (holder === KIOSK ? own >= this.most : own >= this.mostPerPhone || phones >= this.most) {
      throw new Refusal(503, "request.tooManyOpen", { what: this.what });
    }
    const held = new DisposableStack();
    this.holders.set(held, holder);
    held.defer(() => void this.holders.delete(held));
    visit.req.raw.signal.addEventListener("abort", () => held.dispose());
    return visit.body(open(held), 200, headers);
  }
}
