// MGRS and UTM. The libraries turn any digits into some place, so each is held to the zone and band that it names.

import { toPoint } from "mgrs";
import { toLatLon } from "utm";
import { coded } from "../../common/coded.ts";
import { attempt, UserError } from "../../common/errors.ts";
import { METRES_PER_DEGREE, type Position, turnDeg } from "../../common/position.ts";
import type { TypedPosition } from "./typed-position.ts";

const BANDS = "CDEFGHJKLMNPQRSTUVWX";
const MGRS = /^(\d\d?)[ -]?([C-HJ-NP-X])[ -]?([A-HJ-NP-Z] ?[A-HJ-NP-V])[ -]?(\d[\d ,-]*)$/;
// An easting or a northing, with its letter before or after it.
const METRES = /(?:([EXNY])[ :=]*)?(\d{1,8}(?:\.\d+|,\d\d?\b)?) ?M? ?([ENS])?/.source;
const TWO = `${METRES}[ ,;/]+${METRES}`;
const UTM = new RegExp(`^(?:ZONE )?(\\d\\d?) ?(NORTH|SOUTH|[C-HJ-NP-X])[ ,;]*(?=.*\\d{6})${TWO}$`);
// A grid is carried a little past its zone's edge, and a rounded place may fall just outside its band.
const ZONE_SLACK_DEG = 1;
const BAND_SLACK_DEG = 0.02;

function inBand({ lat }: Position, band: string, slackDeg = BAND_SLACK_DEG): boolean {
  const southDeg = 8 * BANDS.indexOf(band) - 80;
  return lat >= southDeg - slackDeg && lat <= southDeg + (band === "X" ? 12 : 8) + slackDeg;
}

function inZone({ lat, lon }: Position, zone: number, slackM = 0): boolean {
  const slackDeg = ZONE_SLACK_DEG + slackM / (METRES_PER_DEGREE * Math.cos((lat * Math.PI) / 180));
  // The zones of Norway and Svalbard are wider.
  const halfWidthDeg = lat > 55.9 && zone >= 31 && zone <= 37 ? 6 : 3;
  return Math.abs(turnDeg(6 * zone - 183, lon)) <= halfWidthDeg + slackDeg;
}

function readMgrs([, zone, band, square, figures]: string[]): TypedPosition {
  const groups = figures.match(/\d+/g) as string[];
  const digits = groups.join("");
  if (groups.length > 2 || digits.length % 2 || digits.length > 10 || groups[0].length !== groups.at(-1)?.length) {
    throw new UserError("position.mgrsDigits");
  }
  const point = attempt(() => toPoint(`${Number(zone)}${band}${square.replace(" ", "")}${digits}`));
  if (!point) throw new UserError("position.noSquare");
  const position = { lat: point[1], lon: turnDeg(0, point[0]) };
  const sideM = 10 ** (5 - digits.length / 2);
  if (!inBand(position, band, BAND_SLACK_DEG + sideM / METRES_PER_DEGREE) || !inZone(position, Number(zone), sideM)) {
    throw new UserError("position.notInSquare", { square, zone, band });
  }
  if (groups.length === 1 && digits.length <= 4) throw new UserError("position.eastingAlone", { digits });
  return { position, note: sideM >= 100 ? coded("position.tookMiddle", { sideM }) : undefined };
}

function readUtm([, zoneText, letter, before1, first, after1, before2, second, after2]: string[]): TypedPosition {
  const tags = (before1 ? [before1, before2 ?? after1] : [after1, after2]).map((tag) =>
    tag?.replace("X", "E").replace("Y", "N"),
  );
  const eastingFirst = tags[0] === undefined || tags[0] === "E";
  const [eastTag, northTag] = eastingFirst ? tags : tags.toReversed();
  if ((eastTag === undefined) !== (northTag === undefined) || northTag === "E" || (eastTag ?? "E") !== "E") {
    throw new UserError("position.utmPair");
  }
  const [eastM, northM] = (eastingFirst ? [first, second] : [second, first]).map((m) => Number(m.replace(",", ".")));
  if (eastM < 100_000 || eastM >= 900_000 || northM > 10_000_000) throw new UserError("position.utmDigits");
  const zone = Number(zoneText);
  const [north, south] = [true, false].map((northern): Position => {
    const { latitude, longitude } = toLatLon(eastM, northM, zone, undefined, northern, false);
    return { lat: latitude, lon: turnDeg(0, longitude) };
  });
  // After the zone, N and S may be bands or hemispheres. Band N is in the north, but so is band S.
  const isBandS = letter === "S" && northTag !== "S" && inBand(north, "S");
  if (isBandS && !northTag) throw new UserError("position.bandOrSouth", { zone });
  const isHemisphere = /^[NS]/.test(letter) && !isBandS;
  const position = (isHemisphere ? letter[0] === "N" : letter >= "N") ? north : south;
  const isInside = isHemisphere ? position.lat > -80.5 && position.lat < 84.5 : inBand(position, letter);
  if (!isInside || !inZone(position, zone) || (northTag === "S" && position === north)) {
    throw new UserError("position.notInZone", { zone, letter });
  }
  const note = isBandS ? coded("position.tookBand") : coded("position.tookSouth");
  return { position, note: letter === "S" ? note : undefined };
}

/** Null for what is no grid reference. `text` is in capitals. */
export function readGrid(text: string): TypedPosition | null {
  const [mgrs, utm] = [MGRS.exec(text), UTM.exec(text)];
  const parts = mgrs ?? utm;
  if (!parts) return null;
  if (Number(parts[1]) < 1 || Number(parts[1]) > 60) throw new UserError("position.badZone");
  return mgrs ? readMgrs(parts) : readUtm(parts);
}
