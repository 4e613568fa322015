// From the settings of releases 0.1 and 0.2 to format 2. Nothing else knows how they differed.
import { type Code, isCoded } from "../common/coded.ts";
import { orRefusal, UserError } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import { parsePosition } from "../input/position.ts";
import { type Entry, entriesOf } from "./entries.ts";
import { fieldOf, isFormat, plain } from "./read.ts";
import { ASKED_AGAIN } from "./rules.ts";

export const FORMAT = 2;

/** Each key, and then the other names that it had. */
const ALIASES = `station name station_name, kraken krakensdr, map_file mbtiles mbtiles_path, radios radio, gain_db gain,
  homers_mhz homers, training_beacons_mhz training_beacons extra_beacons_mhz, capture_mb capture_megabytes,
  expected_id expected_hex_id, expected_frequency_mhz expected_frequency, expected_homer_mhz expected_homer,
  elements_file tle tle_file, counter_zero counter_epoch, mqtt_url mqtt, mqtt_username mqtt_user,
  mqtt_ca_file mqtt_ca mqtt_ca_path, cot cot_udp, tak_server tak, tak_ca_file tak_ca,
  tak_certificate_file tak_cert_file tak_cert, nmea nmea_udp, caltopo_key caltopo caltopo_connect_key,
  signalk signalk_server, webhook_url webhook`
  .split(",")
  .map((names) => names.trim().split(" "));

const keyOfAlias = (name: string): string | undefined =>
  ALIASES.find(([, ...aliases]) => aliases.some((alias) => plain(alias) === plain(name)))?.[0];

// Only the releases' own template says this. Their page wrote `ppm = 0` for an emptied field, which now vouches for the crystal.
const OLD_PPM_HELP = "Reception does not need it; measured frequencies do.";

/** A file with no format line is a release's, or written by hand. */
export function formatOf(text: string): number {
  return Number(entriesOf(text.split("\n")).find(isFormat)?.value) || 1;
}

/** The releases read UTF-16 with no byte-order mark, which shows as a zero beside each ASCII character. */
export function decodeUnmarked(bytes: Buffer): string {
  const mark =
    bytes[0] && !bytes[1] && !bytes[3] ? [0xff, 0xfe] : !bytes[0] && bytes[1] && !bytes[2] ? [0xfe, 0xff] : [];
  return decodeText(Buffer.concat([Buffer.from(mark), bytes]));
}

/** What the releases settled by taking the likeliest reading. */
const TWO_READINGS: Code[] = [
  "position.maybeOne",
  "position.unclearLast",
  "position.unlike",
  "position.swapped",
  "position.eastingAlone",
];

function hasTwoReadings({ value }: Entry): boolean {
  const reading = isCoded(value) || orRefusal(() => parsePosition([value].flat().join(", ")));
  const mistake = reading instanceof UserError && reading.fault.values?.mistake;
  return isCoded(mistake) && TWO_READINGS.includes(mistake.coded);
}

/** Every line keeps its number, so that a mistake is found in a file that could not be rewritten. */
export function migrated(text: string): string {
  if (formatOf(text) >= FORMAT) return text;
  const lines = text.split("\n");
  for (const entry of entriesOf(lines).filter(({ name }) => name !== "")) {
    const { firstLine, lastLine, table, name } = entry;
    const known = fieldOf(entry)?.key;
    const key = keyOfAlias(table + name) ?? known ?? keyOfAlias(name);
    const before = key && key !== known ? entry.before.replace(name, key) : entry.before;
    const source = lines[firstLine].replace(/^[^=]*=\s*/, "");
    if (key !== known) lines[firstLine] = before + source;
    if (key === "ppm" && entry.value === "0" && text.includes(OLD_PPM_HELP)) lines[firstLine] = `# ${lines[firstLine]}`;
    if (key?.endsWith("position") && hasTwoReadings(entry)) {
      lines[firstLine] = `${before}"${ASKED_AGAIN}" # ${source}`;
      for (let at = firstLine + 1; at <= lastLine; at++) lines[at] = `# ${lines[at]}`;
    }
  }
  return lines.join("\n");
}
