import { verbatim } from "../../common/coded.ts";
import type { EventBody } from "../../tracking/events.ts";
import { claimOf } from "../../tracking/observation.ts";
import { say } from "../say.ts";
import { ais } from "./ais.ts";
import { burst, unreadable } from "./burst.ts";
import type { Describer, Description, Words } from "./description.ts";
import { bearing, join, reinstate, strike, trail } from "./hunt.ts";
import { carrier, homer, radio } from "./receiver.ts";

const DESCRIBERS = new Map<string, Describer>(
  Object.entries({ burst, unreadable, homer, carrier, ais, radio, bearing, strike, reinstate, join, trail }),
);

/** For a plug-in's own types of event. */
export function addDescribers(byType: Record<string, Describer>): void {
  for (const [type, describer] of Object.entries(byType)) DESCRIBERS.set(type, describer);
}

/** A type with no describer goes by its name, and by its identity if it has one. */
function plain(event: EventBody): Partial<Description> {
  const id = claimOf(event)?.identity;
  const tag = [event.type.toUpperCase(), id].join(" ").trim();
  return { tag, facts: { id }, counted: (count) => `${count} ${event.type}` };
}

export function describe(event: EventBody): Description {
  const { type } = event;
  const [signal, subject] = [verbatim(type), verbatim(type)];
  const given = (DESCRIBERS.get(type)?.describe ?? plain)(event as never);
  return {
    title: type,
    tag: type,
    facts: {},
    notes: [],
    signal,
    subject,
    whose: type,
    kind: [],
    quality: "",
    ...given,
  };
}

export function pluralOf(type: string): string {
  const describer = DESCRIBERS.get(type);
  return describer ? say({ coded: describer.plural }) : type;
}

/** What stands for a position: `place`, or that a transmitter which sent no text sent none. */
export function placeOr(event: EventBody, { facts }: Description, place?: string | null): string | null {
  return place ?? (claimOf(event) && !facts.text ? say("event.noPosition") : null);
}

/** Its row in the history. `place` is its position in words. */
export function rowOf(event: EventBody, place?: string | null): Words {
  const description = describe(event);
  const { route, text, trust } = description.facts;
  return [
    description.lead,
    route,
    placeOr(event, description, place),
    text && say("event.quoted", { text }),
    trust,
    ...description.notes,
  ];
}
