import type { Log } from "../log/log.ts";
import { namesIn } from "../log/roll-calls.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { frequencyTarget } from "../tracking/hunt/events.ts";
import { beaconIdOf } from "../tracking/observation.ts";
import { type Names, nameOfTarget } from "../tracking/roll-call/names.ts";
import type { Alert } from "./alerts/alert.ts";

// A name must not add a line to an alert, steer a terminal, or hold what XML cannot.
const NOT_TEXT = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]+/gu;

/** `Crew 3 (2E1C010002FFBFF)`. A name never takes the place of an identity. */
export const called = (identity: string, name?: string | null): string => (name ? `${name} (${identity})` : identity);

/** What each search's roll call calls things, for as long as one export takes. */
export class ListedNames {
  private readonly lists = new Map<number, Names>();
  private readonly known = new Map<string, string | null>();

  constructor(private readonly log: Log) {}

  /** `target` is a beacon's ID or a homer's megahertz. */
  of(search: number, target: string): string | null {
    return this.known.getOrInsertComputed(`${search} ${target}`, () => {
      const names = this.lists.getOrInsertComputed(search, () => namesIn(this.log, search));
      return nameOfTarget(names, target)?.replace(NOT_TEXT, " ") ?? null;
    });
  }

  /** One that has been named stays so. */
  named(alert: Alert, search = alert.search): Alert {
    return { listedAs: this.of(search, alert.identity), ...alert };
  }

  ofEvent(event: LoggedEvent): string | null {
    const homerHz = event.type === "homer" && (event.channelHz ?? event.frequencyHz);
    const target = homerHz ? frequencyTarget(homerHz) : "target" in event ? event.target : beaconIdOf(event);
    return target === null ? null : this.of(event.search, target);
  }
}
