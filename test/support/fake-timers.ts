import { jest } from "bun:test";

/** Timers fire only at `jest.advanceTimersByTime`. Use with `using`, in a test that is not concurrent. */
export function fakeTimers() {
  jest.useFakeTimers();
  return { [Symbol.dispose]: () => void jest.useRealTimers() };
}
