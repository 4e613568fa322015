import type { Child } from "hono/jsx";
import { BUSY_GAP_MS, collectGarbage } from "../common/garbage.ts";
import type { Viewer } from "../station/drill/practice.ts";
import type { Station } from "../station/station.ts";
import type { Status } from "../station/status.ts";
import { Banners } from "../views/frame/banners.tsx";
import { ENGLISH, errorWords, inLanguage, type Language, language } from "../words/say.ts";
import { LIMITS } from "./limits.ts";
import { Quota } from "./quota.ts";
import type { PageRequest } from "./request.ts";
import { viewerOf } from "./viewer.ts";

/** The parts of a page, each with an id, that are redrawn with the banners. Pages with the same key share one drawing. */
export interface LiveView {
  key: string;
  draw(status: Status): Child;
  /** Starts sending further events, and gives the calls that stop them. */
  feed?(send: Send): (() => void)[];
}

/** An event that `mayWait` goes with a later one. */
type Send = (name: string, data: string, mayWait?: boolean) => void;

interface Screen {
  view: LiveView;
  language: Language;
  viewer: Viewer;
  send(bytes: Uint8Array): void;
  close(): void;
}

// A page gives its server up after 3.5 s without one of these.
const REDRAW_MS = 1000;
// Another station's backlog changes the picture thousands of times a second.
const LEAST_GAP_MS = 100;
// A page that is this many events behind is closed. It connects again and starts from the present.
const MOST_UNSENT = 64;
const GATHER_MS = { inCompany: 180, alone: 280 };

function eventBytes(name: string, data: string): Uint8Array {
  return Buffer.from(`event: ${name}\ndata: ${data.replace(/\r\n?|\n/g, "\ndata: ")}\n\n`);
}

/** A browser's work goes by the number of its frames, and it draws what arrives together in one. */
function gathering(screen: Screen): Send {
  const waiting: Uint8Array[] = [];
  let sentMs = -Infinity;
  return (name, data, mayWait) => {
    const bytes = eventBytes(name, data);
    const nowMs = performance.now();
    if (nowMs - sentMs >= GATHER_MS[mayWait ? "alone" : "inCompany"] && (mayWait || waiting.length > 0)) {
      sentMs = nowMs;
      screen.send(Buffer.concat([...waiting.splice(0), bytes]));
    } else if (mayWait) waiting.push(bytes);
    else screen.send(bytes);
  };
}

/** The open pages, each fed by server-sent events: once a second, and at once when something happens. */
export class Screens {
  private readonly open = new Set<Screen>();
  private readonly quota = new Quota("pages", LIMITS.streams, LIMITS.streamsPerPhone);
  private readonly run = crypto.randomUUID().slice(0, 8);
  private readonly stopListening: () => void;
  private changes = 0;
  private drawnAtMs = 0;
  private timer: Timer | undefined;

  constructor(private readonly station: Station) {
    this.stopListening = station.onChange.add(() => {
      this.changes++;
      this.schedule(LEAST_GAP_MS);
    });
  }

  get revision(): string {
    return `${this.run}.${this.changes}`;
  }

  stream(visit: PageRequest, view: LiveView): Response {
    const watching = { view, language: language(), viewer: viewerOf(visit) };
    const first = this.painter()(watching);
    return this.quota.answer(visit, { "Content-Type": "text/event-stream" }, (held) => {
      const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
        const screen: Screen = {
          ...watching,
          send: (bytes) => ((controller.desiredSize ?? 0) > 0 ? controller.enqueue(bytes) : screen.close()),
          close: () => {
            held.dispose();
            controller.close();
          },
        };
        for (const stop of view.feed?.(gathering(screen)) ?? []) held.defer(stop);
        this.open.add(screen);
        held.defer(() => void this.open.delete(screen));
        screen.send(first);
        if (this.timer === undefined) this.schedule(REDRAW_MS);
      };
      return new ReadableStream({ start, cancel: () => held.dispose() }, { highWaterMark: MOST_UNSENT });
    });
  }

  /** For what someone has just done and is waiting to see. */
  redrawNow(): void {
    this.schedule(0);
  }

  stop(): void {
    this.stopListening();
    clearTimeout(this.timer);
    for (const screen of this.open) screen.close();
  }

  private schedule(gapMs: number): void {
    clearTimeout(this.timer);
    const waitMs = Math.max(0, this.drawnAtMs + gapMs - performance.now());
    this.timer = this.open.size > 0 ? setTimeout(() => this.redraw(), waitMs) : undefined;
  }

  private redraw(): void {
    this.drawnAtMs = performance.now();
    this.schedule(REDRAW_MS);
    try {
      const paint = this.painter();
      for (const screen of this.open) screen.send(paint(screen));
      collectGarbage(BUSY_GAP_MS);
    } catch (error) {
      // Reception must outlive a page that cannot be drawn. The pages miss their heartbeat, and say so.
      console.error(`safet: cannot draw the screen: ${inLanguage(ENGLISH, () => errorWords(error))}`);
    }
  }

  private painter(): (screen: Pick<Screen, "view" | "language" | "viewer">) => Uint8Array {
    const shared = this.station.status();
    const painted = new Map<string, Uint8Array>();
    const paint = (view: LiveView, status: Status): Uint8Array =>
      eventBytes("screen", `${Banners({ status, revision: this.revision })}${view.draw(status) ?? ""}`);
    return ({ view, language: spoken, viewer }) =>
      painted.getOrInsertComputed(`${spoken.tag} ${shared.practice && JSON.stringify(viewer)} ${view.key}`, () =>
        inLanguage(spoken, () => paint(view, this.station.seenBy(viewer, shared))),
      );
  }
}
