import type { Child, PropsWithChildren } from "hono/jsx";
import type { Category } from "../../signals/event-type.ts";
import type { Origin } from "../../tracking/observation.ts";
import type { Verdict } from "../../tracking/roll-call/answer.ts";
import type { Call } from "../../tracking/roll-call/call.ts";
import { originWords } from "../../words/format.ts";
import { Icon, STATE_ICONS } from "../icon.tsx";

interface RowProps {
  id: string;
  href: string;
  category?: Category | "homer";
  origin?: Origin;
  /** Absent for what is not heard here. */
  state?: Call["state"];
  verdict?: Verdict;
  label: Child;
  /** Its state, as it is said aloud. */
  word: string;
  way?: Child;
  age?: string | null;
}

/** One line to read aloud: who, its state, which way, and how long ago. The note under it goes where there is no room. */
export function Row(props: PropsWithChildren<RowProps>) {
  const { id, href, category, origin = "real", state, verdict, label, word, way, age, children } = props;
  return (
    <a class="row" id={`row-${id}`} href={href} data-category={category} data-state={state} data-verdict={verdict}>
      <b class="who">
        {category && category !== "homer" && <Icon name={category} />}{" "}
        {origin !== "real" && <small>{originWords(origin)}</small>} {label}
      </b>{" "}
      <span class="answer">
        <span>
          {state && <Icon name={verdict === "no-go" ? "bad" : STATE_ICONS[state]} />} {word}
        </span>
      </span>{" "}
      <span class="way">{way}</span> <span class="ago">{age}</span> <span class="rest">{children}</span>{" "}
    </a>
  );
}
