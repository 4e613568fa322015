import type { Code } from "../../common/coded.ts";
import { threeDigits } from "../../common/format-position.ts";
import { decimal } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import type { Look } from "../orbit/orbit.ts";
import type { Pass, Sight } from "../orbit/passes.ts";

export const PASS_HEADINGS = [
  "passes.satellite",
  "passes.rise",
  "passes.tca",
  "passes.set",
  "passes.cta",
] satisfies Code[];

/** `047°T, 35° up` */
export const lookWords = ({ azimuthDeg, elevationDeg }: Look): string =>
  say("passes.look", { azimuth: threeDigits(azimuthDeg), elevation: Math.round(elevationDeg) });

const timeOf = ({ utcMs }: Sight, from = 11): string => new Date(utcMs).toISOString().slice(from, 19).replace("T", " ");

export function passCells({ orbit, rise, peak, set, lowestDeg, ctaDeg }: Pass): string[] {
  if (lowestDeg !== null) {
    const [lowest, highest] = [lowestDeg, peak.elevationDeg].map(Math.round);
    const look = say("passes.between", { azimuth: threeDigits(peak.azimuthDeg), lowest, highest });
    return [orbit.name, say("passes.throughout"), look, say("passes.staysUp"), ""];
  }
  return [
    orbit.name,
    rise
      ? say("passes.horizon", { time: timeOf(rise, 0), azimuth: threeDigits(rise.azimuthDeg) })
      : say("passes.alreadyUp"),
    say("passes.closest", { time: timeOf(peak, rise ? 11 : 0), look: lookWords(peak) }),
    set ? say("passes.horizon", { time: timeOf(set), azimuth: threeDigits(set.azimuthDeg) }) : say("passes.staysUp"),
    `${decimal(ctaDeg, 1)}°`,
  ];
}
