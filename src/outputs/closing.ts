// The message that ends a search: what was found, where, and for how long the bands have been heard quiet.
import { attempt } from "../common/errors.ts";
import { threeDigits } from "../common/format-position.ts";
import { type Position, rangeAndBearing } from "../common/position.ts";
import type { Destination } from "../log/destination.ts";
import type { SearchRecord } from "../log/search-record.ts";
import { decodeMessage } from "../signals/sarsat/decode.ts";
import { bandTitle } from "../signals/signal.ts";
import { frequencyOfTarget } from "../tracking/hunt/events.ts";
import type { Origin } from "../tracking/observation.ts";
import type { BandQuiet } from "../tracking/quiet.ts";
import { destinationName } from "../words/destination.ts";
import { messageFacts } from "../words/events/burst.ts";
import { factLines, labelled } from "../words/events/description.ts";
import { dateAndTime, distance, duration, inGroups, megahertz } from "../words/format.ts";
import { sourceWords } from "../words/place.ts";
import { say } from "../words/say.ts";
import { placeWords } from "./alerts/alert.ts";

export interface Closing {
  record: SearchRecord;
  origin: Origin;
  /** Where the search was told to go. */
  told: Destination[];
  bands: BandQuiet[];
  time: string | null;
  station: string;
}

/** `2.3 km, bearing 047°T from it` */
export function missWords(told: Position, actual: Position): string {
  const { rangeM, bearingDeg } = rangeAndBearing(told, actual);
  return say("closing.miss", { range: distance(rangeM), bearing: threeDigits(bearingDeg) });
}

/** Whether a centre's position was given for that beacon. What has no ID may be any. */
export const isFor = ({ id }: Destination, foundId: string): boolean =>
  !id || !foundId || frequencyOfTarget(foundId) !== null || id.startsWith(foundId) || foundId.startsWith(id);

function quietLine({ kind, band, state, forS, soundingHz, carrierHz, tunedHz }: BandQuiet): string {
  const label = band ? bandTitle({ name: band }) : say("closing.band", { kind });
  const words = [
    say("closing.state", { state, duration: duration(forS) }),
    soundingHz && say("closing.on", { frequency: megahertz(soundingHz) }),
    tunedHz && say("closing.onlyOn", { frequency: megahertz(tunedHz) }),
    carrierHz && say("closing.carrier", { frequency: megahertz(carrierHz) }),
  ];
  return say("event.line", { label, value: words.filter(Boolean).join(", ") });
}

// What was typed must not add a line.
const oneLine = (text: string): string | null => text.replace(/[\s\p{Cc}]+/gu, " ").trim() || null;

function whatLines({ foundId, make, model, registration, owner }: SearchRecord): string[] {
  const homerHz = frequencyOfTarget(foundId);
  const message = foundId.length >= 15 ? attempt(() => decodeMessage(foundId)) : undefined;
  const facts = message && messageFacts(message);
  const identityKey = message ? "hexId" : foundId.length === 9 ? "mmsi" : "id";
  const who = homerHz
    ? say("closing.homer", { frequency: megahertz(homerHz) })
    : say("alert.identity", { identityKey, identity: inGroups(foundId) });
  const beacon = [facts?.beacon, facts?.identity, oneLine(`${make} ${model}`)].filter(Boolean).join(", ");
  return [
    ...(foundId ? [who] : []),
    ...factLines({ beacon: beacon || null }),
    ...labelled({ [say("closing.registration")]: oneLine(registration), [say("closing.owner")]: oneLine(owner) }),
  ];
}

export function closingLines({ record, origin, told, bands, time, station }: Closing): string[] {
  const { outcome, foundTime, foundPlace, foundId, silencedTime } = record;
  const aim = told.find((each) => isFor(each, foundId));
  const stamp = (at: string | null): string => (at ? dateAndTime(at) : say("report.notRecorded"));
  return [
    ...(origin === "real" ? [] : [say(`alert.${origin}`)]),
    say("closing.headline", { outcome: say(`closing.outcome.${outcome ?? "none"}`) }),
    ...whatLines(record),
    ...labelled({
      [say("report.found")]: stamp(foundTime),
      [say("closing.foundAt")]: foundPlace && `${placeWords(foundPlace)}; ${sourceWords(foundPlace)}`,
      ...(aim && foundPlace && { [destinationName(aim)]: missWords(aim, foundPlace) }),
      [say("closing.silenced")]: stamp(silencedTime),
    }),
    ...bands.map(quietLine),
    ...factLines({ time: time ? dateAndTime(time) : say("format.noTime"), reporter: station }),
  ];
}
