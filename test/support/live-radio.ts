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

export const homerOn = (receiver) => until(() => eventsOf(receiver, "homer")[0], "the homer");

/** Sends a signal until it is reported, since a busy machine may make a shared tuner late for any one of them. */
export async function hear(receiver, type, send) {
  const before = eventsOf(receiver, type).length;
  let sentMs = -Infinity;
  return await until(() => {
    // A burst that was cut short has only its first field.
    const event = eventsOf(receiver, type)
      .slice(before)
      .find(({ grade }) => grade !== "valid");
    if (!event && performance.now() - sentMs > 2500) {
      sentMs = performance.now();
      send();
    }
    return event;
  }, `a ${type} event`);
}

export const hearBurst = (receiver, send) => hear(receiver, "burst", send);

/** A loopback port that nothing listens on. */
export function freePort() {
  using listener = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  return listener.port;
}
