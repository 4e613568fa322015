import { threeDigits } from "../../common/format-position.ts";
import type { Look } from "../orbit/orbit.ts";
import type { Pass, Sight } from "../orbit/passes.ts";

export const PASS_HEADINGS = ["Satellite", "Rises (UTC)", "Closest", "Sets", "Cross-track"];

/** `047°T, 35° up` */
export const lookWords = ({ azimuthDeg, elevationDeg }: Look): string =>
  `${threeDigits(azimuthDeg)}°T, ${Math.round(elevationDeg)}° up`;

const timeOf = ({ utcMs }: Sight, from = 11): string => new Date(utcMs).toISOString().slice(from, 19).replace("T", " ");

export function passCells({ orbit, rise, closest, set, ctaDeg }: Pass): string[] {
  return [
    orbit.name,
    rise ? `${timeOf(rise, 0)} at ${threeDigits(rise.azimuthDeg)}°T` : "is up",
    `${timeOf(closest, rise ? 11 : 0)} at ${lookWords(closest)}`,
    set ? `${timeOf(set)} at ${threeDigits(set.azimuthDeg)}°T` : "stays up",
    `${ctaDeg.toFixed(1)}°`,
  ];
}
