import type { Child, PropsWithChildren } from "hono/jsx";
import type { Origin } from "../../tracking/observation.ts";
import { GroupedId } from "../parts.tsx";

export type Readout = [name: string, value: string, note: string];

interface CardProps {
  id: string;
  href: string;
  category: string;
  origin: Origin;
  heading: Child;
  readouts: Readout[];
}

// Beyond "59 min ago", a value needs smaller type to keep off its name.
const LONG_VALUE = 10;
const LONGER_VALUE = 11;

/** One signal, large. Its children say who and where. */
export function Card({ id, href, category, origin, heading, readouts, children }: PropsWithChildren<CardProps>) {
  return (
    <a class="card" id={id} href={href} data-category={category} data-unreal={origin !== "real" || undefined}>
      <h2>{heading}</h2> <div class="who-where">{children}</div>{" "}
      <dl class="readings">
        {readouts.map(([name, value, note]) => (
          <div>
            <dt>{name}</dt>{" "}
            <dd class={`value${value.length > LONGER_VALUE ? " longer" : value.length > LONG_VALUE ? " long" : ""}`}>
              {value}
            </dd>{" "}
            <dd>{note}</dd>{" "}
          </div>
        ))}
      </dl>
    </a>
  );
}

export function CardId({ id }: { id: string }) {
  return (
    <p class={id.length > 15 ? "id long" : "id"}>
      <GroupedId id={id} />
    </p>
  );
}

/** The small line under a card's position. */
export function Note({ children }: PropsWithChildren) {
  return (
    <p class="note">
      <span>{children}</span>
    </p>
  );
}
