// MGRS and UTM. The libraries turn any digits into some place, so each is held to the zone and band that it names.
import { toPoint } from "mgrs";
import { toLatLon } from "utm";
import { METRES_PER_DEGREE, type Position, turnDeg } from "../../common/position.ts";
import { PositionMistake, type Reading } from "./reading.ts";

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

function mgrsPoint(reference: string): Position {
  try {
    const [lon, lat] = toPoint(reference);
    return { lat, lon: turnDeg(0, lon) };
  } catch {
    // The library throws bare strings.
    throw new PositionMistake("there is no such MGRS square");
  }
}

function readMgrs([, zone, band, square, figures]: string[]): Reading {
  const groups = figures.match(/\d+/g) as string[];
  const digits = groups.join("");
  const isAlone = groups.length === 1 && digits.length <= 4;
  if (groups.length > 2 || digits.length % 2 || digits.length > 10 || groups[0].length !== groups.at(-1)?.length) {
    throw new PositionMistake("MGRS needs an easting and a northing with as many digits each, five at most");
  }
  const doubt = isAlone ? `${digits} may be an easting alone. Put a space between easting and northing` : undefined;
  const position = mgrsPoint(`${Number(zone)}${band}${square.replace(" ", "")}${digits}`);
  const sideM = 10 ** (5 - digits.length / 2);
  if (!inBand(position, band, BAND_SLACK_DEG + sideM / METRES_PER_DEGREE) || !inZone(position, Number(zone), sideM)) {
    throw new PositionMistake(`square ${square} has no such place in ${zone}${band}. Check the letters`);
  }
  return { position, doubt, note: sideM >= 100 ? `This is the middle of an MGRS square of ${sideM} m.` : undefined };
}

function readUtm([, zoneText, letter, before1, first, after1, before2, second, after2]: string[]): Reading {
  const tags = (before1 ? [before1, before2 ?? after1] : [after1, after2]).map((tag) =>
    tag?.replace("X", "E").replace("Y", "N"),
  );
  const eastingFirst = tags[0] === undefined || tags[0] === "E";
  const [eastTag, northTag] = eastingFirst ? tags : tags.toReversed();
  if ((eastTag === undefined) !== (northTag === undefined) || northTag === "E" || (eastTag ?? "E") !== "E") {
    throw new PositionMistake("UTM needs one easting and one northing");
  }
  const [eastM, northM] = (eastingFirst ? [first, second] : [second, first]).map((m) => Number(m.replace(",", ".")));
  if (eastM < 100_000 || eastM >= 900_000 || northM > 10_000_000) {
    throw new PositionMistake("UTM needs an easting of six digits, and then a northing of up to seven");
  }
  const zone = Number(zoneText);
  const [north, south] = [true, false].map((northern): Position => {
    const { latitude, longitude } = toLatLon(eastM, northM, zone, undefined, northern, false);
    return { lat: latitude, lon: turnDeg(0, longitude) };
  });
  // After the zone, N and S may be bands or hemispheres. Band N is in the north, but so is band S.
  const isBandS = letter === "S" && northTag !== "S" && inBand(north, "S");
  if (isBandS && !northTag) {
    throw new PositionMistake(`S may be the band at 32-40° N, or the south. Write ${zone} north or ${zone} south`);
  }
  const isHemisphere = /^[NS]/.test(letter) && !isBandS;
  const position = (isHemisphere ? letter[0] === "N" : letter >= "N") ? north : south;
  const isInside = isHemisphere ? position.lat > -80.5 && position.lat < 84.5 : inBand(position, letter);
  if (!isInside || !inZone(position, zone) || (northTag === "S" && position === north)) {
    throw new PositionMistake(`that easting and northing are not in UTM zone ${zone} ${letter}`);
  }
  const note = isBandS ? "S was taken as the band at 32-40° N, and not as south." : "S was taken as south.";
  return { position, note: letter === "S" ? note : undefined };
}

/** Null for what is no grid reference. `text` is in capitals. */
export function readGrid(text: string): Reading | null {
  const [mgrs, utm] = [MGRS.exec(text), UTM.exec(text)];
  const parts = mgrs ?? utm;
  if (!parts) return null;
  if (Number(parts[1]) < 1 || Number(parts[1]) > 60) throw new PositionMistake("a grid's zone is from 1 to 60");
  return mgrs ? readMgrs(parts) : readUtm(parts);
}
