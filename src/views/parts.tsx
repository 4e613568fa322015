import type { Child, JSX, PropsWithChildren } from "hono/jsx";
import type { Code } from "../common/coded.ts";
import type { Category } from "../signals/event-type.ts";
import type { Origin } from "../tracking/observation.ts";
import { categoryWords, withOrigin } from "../words/format.ts";
import { say } from "../words/say.ts";
import { Icon, type IconName } from "./icon.tsx";

export function Panel({ title, id, children }: PropsWithChildren<{ title: string; id?: string }>) {
  return (
    <section class="panel" id={id}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** What lies one touch deeper. A redraw leaves it open, and paper has it all. */
export function Folded({
  title,
  about,
  open,
  children,
}: PropsWithChildren<{ title: string; about?: string; open?: boolean }>) {
  return (
    <details class="panel folded" open={open}>
      <summary>
        {title} {about && <small>{about}</small>}
      </summary>
      <div class="stack">{children}</div>
    </details>
  );
}

interface BadgeProps {
  category: Category | "homer";
  origin?: Origin;
  headline?: string | null;
  icon?: IconName;
}

/** Each category has its own word, symbol and outline as well as its colour. */
export function Badge({ category, origin = "real", headline, icon }: BadgeProps) {
  const words = headline ?? (category === "homer" ? say("page.homer") : categoryWords(category));
  return (
    <span class="badge" data-category={category} data-unreal={origin !== "real" || undefined}>
      <Icon name={icon ?? (category === "homer" ? "waves" : category)} /> {withOrigin(origin, words)}
    </span>
  );
}

/** In fives to be read aloud, and an MMSI in threes. Only the style parts them, so a search or a copy has it whole. */
export function GroupedId({ id, stressed = [] }: { id: string; stressed?: number[] }) {
  const digits = id.replace(/^DRILL-/, "");
  return (
    <>
      {id.slice(0, -digits.length)}
      <span class="grouped" data-digits={digits.length}>
        {stressed.length === 0
          ? digits
          : [...digits].map((digit, at) =>
              stressed.includes(at + id.length - digits.length) ? <u>{digit}</u> : digit,
            )}
      </span>
    </>
  );
}

/** Values, by the codes of their names. */
export type FactList = Partial<Record<Code, Child>>;

/** A few names have a form of their own for a page. */
export function Facts({ facts }: { facts: FactList }) {
  const nameOf = (code: string): string => say({ coded: code as Code, values: { on: "page" } });
  return <Lines lines={Object.entries(facts).map(([code, value]) => [nameOf(code), value])} />;
}

/** Names that are in words already. Those with no value are left out. */
export function Lines({ lines }: { lines: [string, Child][] }) {
  const known = lines.filter(([, value]) => value || value === 0);
  return (
    <dl class="facts">
      {known.map(([name, value]) => (
        <div>
          <dt>{name}</dt> <dd>{value}</dd>{" "}
        </div>
      ))}
    </dl>
  );
}

/** On a phone each row becomes a small card, so every cell carries its heading. */
export function Table({ head, rows }: { head: Code[]; rows: Child[][] }) {
  const names = head.map((code) => say({ coded: code }));
  return (
    <table>
      <thead>
        <tr>
          {names.map((name) => (
            <th scope="col">{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells) => (
          <tr>
            {cells.map((cell, index) => (
              <td data-label={names[index]}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** What a button shows: an icon, and either a `label` or its children. */
type Face = PropsWithChildren<{ icon?: IconName; label?: Code }>;

function faceOf({ icon, label, children }: Face): Child[] {
  return [icon && <Icon name={icon} />, icon && " ", label ? say({ coded: label }) : children];
}

export function LinkButton({ icon, label, children, class: kind, ...attributes }: Face & JSX.IntrinsicElements["a"]) {
  return (
    <a class={kind ? `button ${kind}` : "button"} {...attributes}>
      {faceOf({ icon, label, children })}
    </a>
  );
}

export function Button({ icon, label, children, ...attributes }: Face & JSX.IntrinsicElements["button"]) {
  return (
    <button type="submit" {...attributes}>
      {faceOf({ icon, label, children })}
    </button>
  );
}

/** For a file whose format has the same name in every language. */
export function Download({ href, format }: { href: string; format: string }) {
  return (
    <LinkButton href={href} icon="download">
      {format}
    </LinkButton>
  );
}

export const PrintButton = () => (
  <Button type="button" class="not-on-case" data-print icon="print" label="page.print" />
);

export function Notice({ good, children }: PropsWithChildren<{ good?: boolean }>) {
  return (
    <p class={good ? "notice good" : "notice bad"} role={good ? "status" : "alert"}>
      <Icon name={good ? "good" : "warning"} /> <span>{children}</span>
    </p>
  );
}

/** A part of a page that fetches itself again whenever something has been logged, or else `on` another trigger. */
export function Refreshing(props: PropsWithChildren<{ id: string; path: string; on?: string }>) {
  const { id, path, on = "revised from:body ", children } = props;
  return (
    <div id={id} class="stack" hx-get={path} hx-trigger={on} hx-select={`#${id}`} hx-swap="morph">
      {children}
    </div>
  );
}

/** A few words of warning within a line, if there are any. */
export function Caution({ words }: { words: string | null }) {
  return words ? <mark>{words}</mark> : null;
}
