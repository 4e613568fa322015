import { DAY_S } from "../common/time.ts";
import type { Log } from "../log/log.ts";
import type { StationNews } from "../outputs/alerts/news.ts";

/** Decides when others are told of the station itself. */
export class Herald {
  private isRestart: boolean;
  private told: "deaf" | "hearing";
  private hasToldDeaf = false;
  private heartbeatS = -Infinity;

  constructor(private readonly log: Log) {
    const told = log.recall("told of hearing");
    this.isRestart = told !== undefined;
    this.told = told ?? "hearing";
    if (!told) log.remember("told of hearing", this.told);
  }

  newsDue(state: StationNews["state"], wantsHeartbeat: boolean, nowS: number): StationNews["news"][] {
    const due: StationNews["news"][] = this.isRestart ? ["restarted"] : [];
    // After "restarted", a deafness that goes on must be told again.
    if (state === "deaf" ? !this.hasToldDeaf : state === "listening" && this.told === "deaf") {
      this.hasToldDeaf = state === "deaf";
      due.push(state === "deaf" ? "deaf" : "recovered");
      this.told = state === "deaf" ? "deaf" : "hearing";
      this.log.remember("told of hearing", this.told);
    }
    this.isRestart = false;
    // The first comes at once, to show that it works.
    if (!wantsHeartbeat) this.heartbeatS = -Infinity;
    else if (state !== "starting" && nowS - this.heartbeatS >= DAY_S) {
      due.push("heartbeat");
      this.heartbeatS = nowS;
    }
    return due;
  }
}
