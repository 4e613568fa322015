import { dirname, join } from "node:path";
import type { Position } from "../common/position.ts";
import type { Receiver } from "../decoder/receiver.ts";
import type { Logbook } from "../log/logbook.ts";
import type { Settings } from "../settings/settings.ts";
import { withExpectedHomers } from "../signals/expected.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import type { Picture } from "../tracking/picture.ts";
import { TrailKeeper } from "./hunt/trail-keeper.ts";
import type { Watchers } from "./hunt/watchers.ts";
import { type HuntNote, LiveReceiver, type StartReceiver } from "./live-receiver.ts";

export interface ReceptionOptions {
  logbook: Logbook;
  settings(): Settings;
  startReceiver: StartReceiver;
  watchers: Watchers;
  /** Asked each time that the receiver answers: where it is, if it is moving and so leaves a trail. */
  movingAt(): Position | null;
}

const RECEIVER_SETTINGS = [
  "radios",
  "gainDb",
  "ppm",
  "biasTee",
  "signals",
  "allAis",
  "homersHz",
  "extraBeaconRangesHz",
  "repeaterHz",
  "captureMegabytes",
] as const;

/** A logbook and the receiver that feeds it: the real one, or a drill's. */
export class Reception {
  readonly logbook: Logbook;
  readonly captureFolder: string;
  private readonly trail = new TrailKeeper();
  /** What the radios were started with. */
  private tuned: Settings;
  private running: LiveReceiver;
  private restarting: Promise<void> = Promise.resolve();

  constructor(private readonly options: ReceptionOptions) {
    this.logbook = options.logbook;
    this.captureFolder = join(dirname(this.logbook.log.path), "captures");
    this.tuned = this.wanted();
    this.running = this.listen();
    this.logbook.onSearchEnd.add(() => void this.retune());
  }

  get live(): LiveReceiver {
    return this.running;
  }

  get receiver(): Receiver {
    return this.running.receiver;
  }

  picture(): Picture {
    return this.logbook.picture(this.running.status);
  }

  beacon(id: string): BeaconPicture | null {
    return this.logbook.beacon(id, this.running.status);
  }

  /** Logs a bearing, a strike or a point of the trail. */
  note(note: HuntNote): LoggedEvent {
    return this.running.note(note);
  }

  /** Starts the radios again if the settings, or the homers of the roll call, ask something else of them. */
  async retune(): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      const wanted = this.wanted();
      if (RECEIVER_SETTINGS.every((key) => Bun.deepEquals(wanted[key], this.tuned[key]))) return;
      await this.receiver.stop();
      this.tuned = wanted;
      this.running = this.listen();
      this.options.watchers.ask();
    });
    await this.restarting;
    this.logbook.onChange.tell();
  }

  async stop(): Promise<void> {
    await this.restarting;
    await this.receiver.stop();
  }

  private wanted(): Settings {
    const settings = this.options.settings();
    return { ...settings, homersHz: withExpectedHomers(settings.homersHz, this.logbook.expected()) };
  }

  private listen(): LiveReceiver {
    const { logbook, captureFolder, tuned: settings } = this;
    const { startReceiver, watchers, movingAt } = this.options;
    const onStatus = (): void => {
      // A receiver may answer before it has been made.
      const place = this.running && movingAt();
      const points = place ? this.trail.pointsDue(place, logbook.clock.monotonicS(), () => this.picture()) : [];
      for (const point of points) this.note(point);
    };
    return new LiveReceiver({ logbook, settings, captureFolder, startReceiver, watchers, onStatus });
  }
}
