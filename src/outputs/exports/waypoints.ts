import { decimalDegrees } from "../../common/format-position.ts";
import { type Destination, destinationOf, findIn, type Searching, searchingIn } from "../../log/destination.ts";
import { destinationName, forWords, uncertaintyWords } from "../../words/destination.ts";
import { when } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import type { ExportSource } from "../describe.ts";
import type { HuntFeature } from "./hunts.ts";

export function waypointOf(destination: Destination, isDrill: boolean): HuntFeature {
  const { source, id: target = "", errorM, given, center, cautions, lat, lon } = destination;
  const type = source === "find" ? "find" : "destination";
  const name = source === "find" ? say("closing.waypoint") : say("go.waypoint", { name: destinationName(destination) });
  const lines = [
    forWords(destination),
    `${decimalDegrees(destination)}, ${uncertaintyWords(destination)}`,
    given?.time ? when(given) : center?.detected,
    ...cautions.map((caution) => say(caution)),
    source !== "beacon" && say("go.notSent"),
  ];
  return {
    name: isDrill ? `${say("capitals.drill")} ${name}` : name,
    lines: lines.filter((line) => typeof line === "string"),
    style: "destination",
    properties: { type, target, source, errorM },
    shape: { point: { lat, lon } },
  };
}

function placesOf(searching: Searching): Destination[] {
  const destination = destinationOf(searching);
  return [...(destination && destination.source !== "find" ? [destination] : []), ...findIn(searching)];
}

/** Each search's destination and find. They are no events, so a filter by kind or time leaves them out. */
export function* waypoints({ log, filter }: ExportSource): Generator<HuntFeature | null> {
  const { search, beacon, ...others } = filter;
  if (Object.values(others).some((value) => value !== undefined)) return;
  const drill = log.events({ own: true }, 1)[0]?.drill ?? false;
  for (const record of log.searches().filter(({ id }) => id === (search ?? id))) {
    yield null;
    for (const place of placesOf(searchingIn(log, record)))
      if (beacon === undefined || beacon === place.id) yield waypointOf(place, drill);
  }
}
