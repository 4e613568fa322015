import { type Coded, coded, verbatim } from "../common/coded.ts";

export interface Supervision<Order, News> {
  url: string;
  /** What a new thread must be told first. */
  greeting(restarted: boolean): Order;
  onNews(news: News): void;
  onFailure(cause: Coded): void;
  /** With this, a thread that falls silent is not replaced: it may hold what no other could open. */
  onHang?(): void;
  /** A restarted thread has spoken. */
  onRecovery(): void;
  /** Silence is counted in ticks, so that a pause of this thread is not blamed on the other. */
  tickMs?: number;
}

const HUNG_TICKS = 20;
const RESTART_TICKS = 2;
const STOP_WITHIN_MS = 3000;

/**
 * A worker that is started again when it throws, ends, or falls silent. It must speak at least once a second,
 * answer "stop" with "stopped", and may ask for its own restart with "crashed".
 */
export class SupervisedWorker<Order extends { type: string }, News extends { type: string }> {
  private worker: Worker | null = null;
  private readonly standing = new Map<string, Order>();
  private silentTicks = 0;
  private failed = false;
  private onStopped: (() => void) | null = null;
  private readonly timer: Timer;

  constructor(private readonly options: Supervision<Order, News>) {
    this.start();
    this.timer = setInterval(() => this.tick(), options.tickMs ?? 500);
  }

  tell(order: Order): void {
    this.worker?.postMessage(order);
  }

  /** The latest of each type is told again to a new thread. */
  keepTold(order: Order): void {
    this.standing.set(order.type, order);
    this.tell(order);
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    const { promise, resolve } = Promise.withResolvers<void>();
    const limit = setTimeout(resolve, this.worker ? STOP_WITHIN_MS : 0);
    this.onStopped = resolve;
    this.worker?.postMessage({ type: "stop" });
    await promise;
    clearTimeout(limit);
    this.discard();
  }

  private start(): void {
    const worker = new Worker(this.options.url, { smol: true });
    this.worker = worker;
    this.silentTicks = 0;
    worker.addEventListener("message", ({ data }) => worker === this.worker && this.hear(data));
    worker.addEventListener("error", ({ message }) => worker === this.worker && this.fail(verbatim(causeIn(message))));
    worker.addEventListener("close", () => worker === this.worker && this.fail(coded("receiver.threadEnded")));
    for (const order of [this.options.greeting(this.failed), ...this.standing.values()]) worker.postMessage(order);
  }

  private hear(news: News & { cause?: Coded }): void {
    this.silentTicks = 0;
    if (news.type === "stopped") this.onStopped?.();
    else if (news.type === "crashed") this.fail(news.cause as Coded);
    else {
      if (this.failed) this.options.onRecovery();
      this.failed = false;
      this.options.onNews(news);
    }
  }

  private tick(): void {
    this.silentTicks++;
    if (!this.worker && this.silentTicks >= RESTART_TICKS) this.start();
    else if (this.silentTicks === HUNG_TICKS)
      (this.options.onHang ?? (() => this.fail(coded("receiver.threadSilent"))))();
  }

  private fail(cause: Coded): void {
    this.discard();
    this.silentTicks = 0;
    if (this.onStopped) this.onStopped();
    else if (!this.failed) this.options.onFailure(cause);
    this.failed = true;
  }

  private discard(): void {
    const { worker } = this;
    this.worker = null;
    worker?.terminate();
  }
}

/** Bun's report of a worker's error quotes source and stack around the one line that matters. */
function causeIn(report: string): string {
  return (/^\w*error: .*/im.exec(report)?.[0] ?? report.split("\n")[0]).slice(0, 200);
}
