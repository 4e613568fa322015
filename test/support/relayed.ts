import { readIncoming } from "../../src/outputs/relay/incoming.ts";

/** Hands events to a station as the broker would. The first release sends no `logId`. */
export function relay(station, name, events, { logId = "00112233" } = {}) {
  for (const event of events) {
    const payload = JSON.stringify({ ...event, station: name, logId: logId ?? undefined });
    station.acceptRelayed([readIncoming(`safet/${name}/events`, payload, station.now().utcMs).event]);
  }
}

export const eventsOf = (station) => [...station.log.each({})];
