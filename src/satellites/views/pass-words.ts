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

export function passCells({ orbit, rise, closest, set, ctaDeg }: Pass): string[] {
  return [
    orbit.name,
    rise
      ? say("passes.horizon", { time: timeOf(rise, 0), azimuth: threeDigits(rise.azimuthDeg) })
      : say("passes.alreadyUp"),
    say("passes.closest", { time: timeOf(closest, rise ? 11 : 0), look: lookWords(closest) }),
    set ? say("passes.horizon", { time: timeOf(set), azimuth: threeDigits(set.azimuthDeg) }) : say("passes.staysUp"),
    `${decimal(ctaDeg, 1)}°`,
  ];
}
