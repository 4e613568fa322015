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
  /** Null unless someone asked for a drill on the screen, where it can also be stopped. */
  reception: Reception | null = null;
  /** Null unless the drill is a hunt. */
  practice: Practice | null;
  /** Where the case was placed for this drill, which leaves the real position alone. */
  place: Position | null = null;

  /** `isHunt`: the whole run is a drill's hunt. */
  constructor(
    private readonly host: DrillHost,
    isHunt: boolean,
  ) {
    this.practice = isHunt ? new Practice(host.position()) : null;
  }

  get isOnScreen(): boolean {
    return this.reception !== null;
  }

  start(kind: "exercise" | "hunt" = "exercise"): void {
    const { real } = this.host;
    if (this.reception || real.logbook.drill) return;
    const { alarms, homerState, beacons, unread } = real.picture();
    const radiating = [...beacons.filter(({ category }) => category !== "system"), ...unread].some(
      ({ state }) => state === "radiating",
    );
    if (alarms.length > 0 || homerState === "present" || radiating) throw new UserError("station.drillRefused");
    const log = openDrillLog(drillLogPath(real.logbook.log.path));
    // Nobody could see a hold from behind the drill, or release it.
    real.receiver.hold(null);
    this.practice = kind === "hunt" ? new Practice(this.host.position()) : null;
    this.reception = this.host.open(log, { radios: [this.practice ? "drill:hunt" : "drill"], captureMegabytes: 0 });
    this.host.onSwitch();
  }

  async stop(): Promise<void> {
    const { reception } = this;
    if (!reception) return;
    this.reception = this.practice = this.place = null;
    this.host.onSwitch();
    await reception.stop();
    reception.logbook.log.close();
  }

  /** Turns the hunter's antenna. */
  aim(aimDeg: number): void {
    if (this.practice) this.practice.aimDeg = aimDeg;
    this.step();
  }

  /** Walks the hunter on, and gives the simulated beacon the level that it has there. Returns where that is. */
  step(): Position | null {
    const { logbook, receiver } = this.reception ?? this.host.real;
    if (!this.practice) return null;
    if (this.practice.step(logbook.clock.monotonicS())) logbook.onChange.tell();
    receiver.practise(this.practice.cn0DbHz);
    return this.practice.place;
  }
}
