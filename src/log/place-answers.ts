// What people have said since of a doubtful place that events were stamped with. The events themselves never change.
import { isDoubtful } from "../common/place.ts";
import type { Position } from "../common/position.ts";
import { isSamePlace } from "../signals/relayed.ts";
import { type LoggedEvent, stationPlaceOf } from "../tracking/events.ts";
import type { Log } from "./log.ts";

/** The answer holds for all that this search has logged so far and that has none yet. */
export function notePlaceAnswer(log: Log, search: number, place: Position, wasThere: boolean): void {
  const throughId = log.latest({})?.id ?? 0;
  log.remember("place answers", [...(log.recall("place answers") ?? []), { search, place, throughId, wasThere }]);
}

/** Gives each event with its place confirmed, or with none, where that has been answered. */
export function withPlaceAnswers(log: Log): <Event extends LoggedEvent>(event: Event) => Event {
  const answers = log.recall("place answers") ?? [];
  return (event) => {
    const stamped = stationPlaceOf(event);
    if (!stamped || event.station !== undefined || !isDoubtful(stamped, "alert")) return event;
    const answer = answers.find(
      ({ search, place, throughId }) => event.search === search && event.id <= throughId && isSamePlace(place, stamped),
    );
    if (!answer) return event;
    const unplaced = !answer.wasThere && { stationPosition: undefined };
    return { ...event, stationPositionAgeS: undefined, ...unplaced };
  };
}
