import { forward } from "mgrs";
import { METRES_PER_DEGREE, type Position } from "./position.ts";

/** `38.998889, -76.841111` */
export function decimalDegrees({ lat, lon }: Position): string {
  return `${lat.toFixed(6)}, ${lon.toFixed(6)}`;
}

function withMinutes(degrees: number, digits: number, hemispheres: string): string {
  // Rounded first, so that 59.9996′ carries into the degrees.
  const thousandths = Math.round(Math.abs(degrees) * 60_000);
  const whole = String(Math.floor(thousandths / 60_000)).padStart(digits, "0");
  const minutes = ((thousandths % 60_000) / 1000).toFixed(3).padStart(6, "0");
  return `${whole}°${minutes}′${hemispheres[degrees < 0 ? 1 : 0]}`;
}

/** `["38°59.933′N", "076°50.467′W"]` */
export function degreesMinutes({ lat, lon }: Position): [string, string] {
  return [withMinutes(lat, 2, "NS"), withMinutes(lon, 3, "EW")];
}

/** `18S UJ 4057 1826`, with no more digits than the resolution bears. Null near the poles, which MGRS grids otherwise. */
export function mgrsOf({ lat, lon }: Position, resolutionDeg = 0): string | null {
  if (lat < -80 || lat > 84) return null;
  const resolutionM = Math.max(1, resolutionDeg * METRES_PER_DEGREE);
  const digits = Math.max(1, 5 - Math.floor(Math.log10(resolutionM)));
  const reference = forward([lon, lat], digits);
  const square = reference.slice(0, -2 * digits);
  return [square.slice(0, -2), square.slice(-2), reference.slice(-2 * digits, -digits), reference.slice(-digits)].join(
    " ",
  );
}

/** `±62 m`: how far from an encoded position the encoding alone may put the beacon, north or south. */
export function plusMinus(withinDeg: number): string {
  const metres = withinDeg * METRES_PER_DEGREE;
  return metres < 1000 ? `±${Math.ceil(metres)} m` : `±${(metres / 1000).toFixed(1)} km`;
}

/** RFC 5870, which a phone hands to its map. */
export function geoUri({ lat, lon }: Position): string {
  return `geo:${lat.toFixed(6)},${lon.toFixed(6)}`;
}
