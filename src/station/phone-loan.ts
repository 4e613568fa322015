import { type Coded, coded } from "../common/coded.ts";
import { isLive, type Place, WORST_ACCURACY_M } from "../common/place.ts";
import { rangeAndBearing } from "../common/position.ts";
import { LENT_LIVE_S, type Whereabouts } from "./whereabouts.ts";

// Two fixes that are further apart than this, and than their accuracies, are not of one place.
const TOGETHER_M = 150;
// A fix that is some seconds old was taken this much further back along the road, for each.
const VEHICLE_M_PER_S = 30;
const AWAY_S = 60;

const isUsable = (fix: Place | null): fix is Place =>
  fix !== null && (fix.accuracyM ?? Infinity) <= WORST_ACCURACY_M && (fix.ageS ?? Infinity) < LENT_LIVE_S;

/** In metres; null if they may be together. */
function apartM(one: Place, other: Place, mayHaveMovedS = Math.max(one.ageS ?? 0, other.ageS ?? 0)): number | null {
  const { rangeM } = rangeAndBearing(one, other);
  const slackM = TOGETHER_M + (one.accuracyM ?? 0) + (other.accuracyM ?? 0) + VEHICLE_M_PER_S * mayHaveMovedS;
  return rangeM > slackM ? Math.round(rangeM) : null;
}

/** The one phone whose user has said that it is with the case. A phone goes by a secret name that it chose. */
export class PhoneLoan {
  private lender: { phone: string; fix: Place; heardS: number; wasAway: boolean } | null = null;

  constructor(
    private readonly whereabouts: Whereabouts,
    private readonly nowS: () => number,
  ) {}

  /** Returns why not, if the phone is refused. `insists` takes over from another phone that is somewhere else. */
  begin(phone: string, fix: Place | null, insists: boolean): Coded | null {
    if (!isUsable(fix)) return coded("loan.noFix", { metres: WORST_ACCURACY_M });
    const own = this.whereabouts.position;
    const metres = own && isLive(own) ? apartM(own, fix) : null;
    if (metres && own?.source === "gps") return coded("loan.farFromGps", { metres });
    if (metres && this.lender?.phone !== phone && !insists) return coded("loan.farFromOther", { metres });
    this.lender = { phone, fix, heardS: this.nowS(), wasAway: false };
    this.whereabouts.takeLent(fix);
    return null;
  }

  /** A phone reports every few seconds, with or without a fix. Returns why its loan is over, if it is. */
  report(phone: string, fix: Place | null): Coded | null {
    const { lender } = this;
    if (lender?.phone !== phone) return coded(lender ? "loan.takenOver" : "loan.forgotten");
    lender.wasAway ||= this.nowS() - lender.heardS > AWAY_S;
    lender.heardS = this.nowS();
    if (!isUsable(fix)) return null;
    const own = this.whereabouts.position;
    const hasGps = own?.source === "gps";
    // While it slept or was out of reach, it may have gone off without the case.
    const metres = hasGps ? apartM(own, fix) : lender.wasAway ? apartM(lender.fix, fix, 0) : null;
    if (metres) {
      this.end(phone);
      return coded(hasGps ? "loan.farFromGps" : "loan.movedUnseen", { metres });
    }
    Object.assign(lender, { fix, wasAway: false });
    this.whereabouts.takeLent(fix);
    return null;
  }

  end(phone: string): void {
    if (this.lender?.phone !== phone) return;
    this.lender = null;
    this.whereabouts.takeLent(null);
  }
}
