import { until } from "./safet.ts";

export const eventsOf = (receiver, type) => receiver.events().filter((event) => event.type === type);

/** Waits until the radio events, in order, are as many as these states, and returns them. */
export function radioEvents(receiver, count) {
  return until(
    () => eventsOf(receiver, "radio").length >= count && eventsOf(receiver, "radio"),
    `${count} radio events`,
  );
}

export const untilStatus = (receiver, holds) =>
  until(async () => {
    const status = await receiver.status();
    return holds(status) && status;
  }, `a status in which ${holds}`);

/** Sends bursts until one is reported, since a busy machine may make a shared tuner late for any one of them. */
export async function hearBurst(receiver, send) {
  const before = eventsOf(receiver, "burst").length;
  let sentMs = -Infinity;
  return await until(() => {
    const burst = eventsOf(receiver, "burst")[before];
    if (!burst && performance.now() - sentMs > 2500) {
      sentMs = performance.now();
      send();
    }
    return burst;
  }, "a burst");
}

/** A loopback port that nothing listens on. */
export function freePort() {
  using listener = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  return listener.port;
}
