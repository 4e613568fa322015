// A tuner's orders now and then fail, and work when repeated. Some failures return 0 and are only printed: a
// synthesizer that has not locked, and under SoapySDR any order that was not taken, in each module's own words.
import { type Pointer, read } from "bun:ffi";
import { addressOf, IS_LINUX, lazyLibrary } from "./libc.ts";

const MOST_TRIES = 8;
const MOST_TRYING_MS = 1000;
const COMPLAINT = /not locked|failed|\) returned |error:|update timeout/i;
const FULLY_BUFFERED = 0;
const UNBUFFERED = 2;

const stdio = lazyLibrary("libc.so.6", {
  setvbuf: { args: ["ptr", "ptr", "i32", "usize"], returns: "i32" },
  __fpending: { args: ["ptr"], returns: "u32" },
});
const printed = Buffer.allocUnsafeSlow(4096);
let standardError: Pointer | undefined;

/** Whether a call succeeds without complaint. What it prints waits in our buffer meanwhile, and then goes its way. */
function succeeds(call: () => number): boolean {
  if (!IS_LINUX) return call() >= 0;
  standardError ??= read.ptr(addressOf("stderr") as Pointer) as Pointer;
  stdio().setvbuf(standardError, printed, FULLY_BUFFERED, printed.length);
  try {
    return call() >= 0 && !COMPLAINT.test(printed.toString("latin1", 0, stdio().__fpending(standardError)));
  } finally {
    stdio().setvbuf(standardError, null, UNBUFFERED, 0);
  }
}

/** Repeats a driver's call, which is negative on failure, until it works. False if it never does. */
export function insist(call: (failures: number) => number, onRetry: () => void = () => {}): boolean {
  const untilMs = performance.now() + MOST_TRYING_MS;
  for (let tries = 1; !succeeds(() => call(tries - 1)); tries++) {
    if (tries === MOST_TRIES || performance.now() > untilMs) return false;
    onRetry();
  }
  return true;
}
