import { readIncoming } from "../../src/outputs/relay/incoming.ts";
import { publicJson } from "../../src/words/say.ts";

/** Hands events to a station as the broker would. */
export function relay(logbook, name, events, { logId = "00112233" } = {}) {
  for (const event of events) {
    const payload = publicJson({ ...event, station: name, logId });
    logbook.acceptRelayed([readIncoming(`safet/${name}/events`, payload, logbook.now().utcMs).event]);
  }
}

export const eventsOf = (logbook) => [...logbook.log.each({})];
