import { forward } from "mgrs";
import { fromLatLon } from "utm";
import { clamp } from "./numbers.ts";
import { METRES_PER_DEGREE, type Position } from "./position.ts";

export type PositionFormat = "minutes" | "decimal" | "utm" | "mgrs";

/** The fewest decimals that tell one step from the next. */
const decimalsFor = (step: number, most: number): number => clamp(Math.ceil(-Math.log10(step) - 1e-9), 0, most);

/** `38.998889, -76.841111`, or with no more digits than the resolution bears. */
export function decimalDegrees({ lat, lon }: Position, resolutionDeg = 0): string {
  // A quarter of a degree needs two.
  const decimals = Math.max(2, decimalsFor(resolutionDeg, 6));
  return `${lat.toFixed(decimals)}, ${lon.toFixed(decimals)}`;
}

function withMinutes(degrees: number, digits: number, hemispheres: string, decimals: number): string {
  // Rounded first, so that 59.9996′ carries into the degrees.
  const perDegree = 60 * 10 ** decimals;
  const steps = Math.round(Math.abs(degrees) * perDegree);
  const whole = String(Math.floor(steps / perDegree)).padStart(digits, "0");
  const minutes = ((steps % perDegree) / 10 ** decimals).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0");
  return `${whole}°${minutes}′${hemispheres[degrees < 0 ? 1 : 0]}`;
}

/** `["38°59.933′N", "076°50.467′W"]`, or with no more digits than the resolution bears. */
export function degreesMinutes({ lat, lon }: Position, resolutionDeg = 0): [string, string] {
  const decimals = decimalsFor(60 * resolutionDeg, 3);
  return [withMinutes(lat, 2, "NS", decimals), withMinutes(lon, 3, "EW", decimals)];
}

/** `18S 340600E 4318300N`, with its latitude band, rounded to the resolution. Null near the poles. */
export function utmOf({ lat, lon }: Position, resolutionDeg = 0): string | null {
  if (lat < -80 || lat > 84) return null;
  const { zoneNum, zoneLetter, easting, northing } = fromLatLon(lat, lon === 180 ? -180 : lon);
  const stepM = 10 ** Math.floor(Math.log10(Math.max(1, resolutionDeg * METRES_PER_DEGREE)));
  const [east, north] = [easting, northing].map((metres) => stepM * Math.round(metres / stepM));
  return `${zoneNum}${zoneLetter} ${east}E ${north}N`;
}

/** `18S UJ 4057 1826`, with no more digits than the resolution bears. Null near the poles, which MGRS grids otherwise. */
export function mgrsOf({ lat, lon }: Position, resolutionDeg = 0): string | null {
  if (lat < -80 || lat > 84) return null;
  const resolutionM = Math.max(1, resolutionDeg * METRES_PER_DEGREE);
  const digits = Math.max(1, 5 - Math.floor(Math.log10(resolutionM)));
  const parts = new RegExp(`([A-Z]{2})(\\d{${digits}})(\\d{${digits}})$`);
  return forward([lon, lat], digits).replace(parts, " $1 $2 $3");
}

/** RFC 5870, which a phone hands to its map. */
export function geoUri({ lat, lon }: Position): string {
  return `geo:${lat.toFixed(6)},${lon.toFixed(6)}`;
}

/** The step to which an estimate is worth giving, from how far out it may well be. */
export function estimateStepDeg({ evenOddsM }: { evenOddsM: number }): number {
  return Math.min(evenOddsM, 1500) / METRES_PER_DEGREE;
}

/** `047` */
export function threeDigits(bearingDeg: number): string {
  return String((Math.round(bearingDeg) + 720) % 360).padStart(3, "0");
}
