import { dateAndTime } from "./format.ts";
import { say } from "./say.ts";

/** For the end of a homer that nobody heard: `between 12:00 and 14:00`. `by` is already in words. */
export function betweenWords(stoppedAfter: string | null, by: string): string {
  return say("homerEnd.between", { after: stoppedAfter ? dateAndTime(stoppedAfter) : "null", by });
}
