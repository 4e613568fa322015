import { dlopen } from "bun:ffi";
import { expect } from "bun:test";
import { join } from "node:path";
import { scratch } from "./safet.ts";

/** Stands where systemd listens. `take` gives the messages since its last call. */
export function notifySocket() {
  const { symbols: libc } = dlopen("libc.so.6", {
    socket: { args: ["int", "int", "int"], returns: "int" },
    bind: { args: ["int", "ptr", "u32"], returns: "int" },
    read: { args: ["int", "ptr", "usize"], returns: "int" },
  });
  const path = join(scratch(), "notify");
  const socket = libc.socket(1, 2 | 0o4000 | 0o2000000, 0);
  const address = Buffer.from(`\x01\0${path}\0`);
  expect(libc.bind(socket, address, address.length)).toBe(0);
  const take = () => {
    const message = Buffer.alloc(256);
    const length = libc.read(socket, message, message.length);
    return length > 0 ? [message.toString("utf8", 0, length), ...take()] : [];
  };
  return { env: { NOTIFY_SOCKET: path, WATCHDOG_USEC: "80000" }, take };
}
