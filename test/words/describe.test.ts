import { expect, test } from "bun:test";
import { EVENT_TYPES } from "../../src/tracking/events.ts";
import { describe, pluralOf, rowOf } from "../../src/words/events/describe.ts";

test("every type of event that is built in has a describer", () => {
  expect([...EVENT_TYPES.keys()].filter((type) => pluralOf(type) === type)).toEqual([]);
});

test("an event of a type that only a later version knows goes by its name", () => {
  const event = { type: "ping", t: 1 };
  expect(describe(event)).toMatchObject({ title: "ping", tag: "PING" });
  expect(rowOf(event).filter(Boolean)).toEqual([]);
});
