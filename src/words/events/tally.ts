import type { LoggedEvent } from "../../tracking/events.ts";
import { say } from "../say.ts";
import { describe } from "./describe.ts";

/** How many of each kind of event a scan has found. */
export class Tally {
  private readonly byType = new Map<string, { count: number; counted(count: number): string }>();

  add(event: LoggedEvent): void {
    const { counted } = describe(event);
    if (counted) this.byType.getOrInsert(event.type, { count: 0, counted }).count++;
  }

  words(lengthS: number): string {
    const found = [...this.byType.values()].map(({ count, counted }) => counted(count));
    return found.length > 0 ? say("scan.found", { found, lengthS }) : say("scan.foundNothing", { lengthS });
  }
}
