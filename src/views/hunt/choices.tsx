import type { Status } from "../../station/status.ts";
import { withJoined } from "../../tracking/hunt/joins.ts";
import { type Target, targetsOf } from "../../tracking/hunt/targets.ts";
import { say } from "../../words/say.ts";
import { Icon } from "../icon.tsx";
import { LinkButton } from "../parts.tsx";
import { joinPath, targetName } from "./words.ts";

const MOST_CHOICES = 12;

interface ChoicesProps {
  status: Status;
  target: Target | undefined;
  pathOf(target: string): string;
}

/** All that is heard or hunted in this search, with this screen's own target among it. */
export function choicesFor({ signals }: Status, target: Target | undefined): Target[] {
  const known = targetsOf(signals).slice(0, MOST_CHOICES);
  return !target || known.some(({ id }) => id === target.id) ? known : [target, ...known];
}

export function Choices({ status, target, pathOf }: ChoicesProps) {
  const choices = choicesFor(status, target);
  const joined = target ? withJoined(status.signals.joins, status.origin, target.id) : [];
  return (
    <nav id="targets" aria-label={say("huntPage.whatToHunt")} data-count={choices.length}>
      {choices.map((each) => (
        <a class="button" href={pathOf(each.id)} aria-current={each.id === target?.id ? "true" : undefined}>
          {joined.length > 1 && joined.includes(each.id) && <Icon name="join" />} {targetName(each)}
        </a>
      ))}
      {target && choices.length > 1 && <LinkButton class="join-targets" href={joinPath(target.id)} label="join.open" />}
    </nav>
  );
}
