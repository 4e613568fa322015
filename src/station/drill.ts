import { UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import type { Log } from "../log/log.ts";
import type { Settings } from "../settings/settings.ts";
import { Practice } from "./hunt/practice.ts";
import { drillLogPath, openDrillLog } from "./open-log.ts";
import type { Reception } from "./reception.ts";

/** What a drill needs of its station. */
interface DrillHost {
  real: Reception;
  position(): Position | null;
  /** A reception of simulated signals, with these settings in place of the station's. */
  open(log: Log, settings: Partial<Settings>): Reception;
  /** It has begun or ended. */
  onSwitch(): void;
}

/** Simulated signals on the screen, in a log of their own. The real receiver goes on listening behind them. */
export class Drill {
  private playing: Reception | null = null;
  private hunter: Practice | null;

  /** `isHunt`: the whole run is a drill's hunt. */
  constructor(
    private readonly host: DrillHost,
    isHunt: boolean,
  ) {
    this.hunter = isHunt ? new Practice(host.position()) : null;
  }

  /** Null unless someone asked for a drill on the screen, where it can also be stopped. */
  get reception(): Reception | null {
    return this.playing;
  }

  get isOnScreen(): boolean {
    return this.playing !== null;
  }

  /** Null unless the drill is a hunt. */
  get practice(): Practice | null {
    return this.hunter;
  }

  start(kind: "exercise" | "hunt" = "exercise"): void {
    const { real } = this.host;
    if (this.playing || real.logbook.drill) return;
    const { alarms, homerState, beacons } = real.picture();
    const radiating = beacons.some(({ state, category }) => state === "radiating" && category !== "system");
    if (alarms.length > 0 || homerState === "present" || radiating) {
      throw new UserError("station.drillRefused");
    }
    const log = openDrillLog(drillLogPath(real.logbook.log.path));
    this.hunter = kind === "hunt" ? new Practice(this.host.position()) : null;
    this.playing = this.host.open(log, { radios: [this.hunter ? "drill:hunt" : "drill"], captureMegabytes: 0 });
    this.host.onSwitch();
  }

  async stop(): Promise<void> {
    const { playing } = this;
    if (!playing) return;
    this.playing = this.hunter = null;
    this.host.onSwitch();
    await playing.stop();
    playing.logbook.log.close();
  }

  /** Turns the hunter's antenna. */
  aim(aimDeg: number): void {
    if (this.hunter) this.hunter.aimDeg = aimDeg;
    this.step();
  }

  /** Walks the hunter on, and gives the simulated beacon the level that it has there. Returns where that is. */
  step(): Position | null {
    const { logbook, receiver } = this.playing ?? this.host.real;
    if (!this.hunter) return null;
    if (this.hunter.step(logbook.clock.monotonicS())) logbook.onChange.tell();
    receiver.practise(this.hunter.cn0DbHz);
    return this.hunter.place;
  }
}
