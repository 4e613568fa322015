import { readIncoming } from "../../src/outputs/relay/incoming.ts";

/** Hands events to a station as the broker would. The first release sends no `logId`. */
export function relay(logbook, name, events, { logId = "00112233" } = {}) {
  for (const event of events) {
    const payload = JSON.stringify({ ...event, station: name, logId: logId ?? undefined });
    logbook.acceptRelayed([readIncoming(`safet/${name}/events`, payload, logbook.now().utcMs).event]);
  }
}

export const eventsOf = (logbook) => [...logbook.log.each({})];
