import type { Log } from "../log/log.ts";
import { Watch } from "../watch/watch.ts";

/** The watch of a search as the log has it, without replaying every event. */
export function restoreWatch(log: Log, search: number): Watch {
  const watch = new Watch();
  const { events, counts } = log.digest(search);
  for (const event of events) watch.add(event);
  for (const track of watch.beacons.values()) track.count = counts.get(track.id) ?? 0;
  return watch;
}
