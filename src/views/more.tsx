import { say } from "../words/say.ts";
import { Page, useFrame } from "./frame/page.tsx";
import { Icon, type IconName } from "./icon.tsx";
import { LinkButton } from "./parts.tsx";

export interface MenuItem {
  href: string;
  icon: IconName;
  name: string;
  about: string;
}

const GROUPS = {
  search: [
    ["go", "/go", "flag"],
    ["rollCall", "/roll-call", "good"],
    ["bearings", "/bearings", "hunt"],
    ["closing", "/closing", "good"],
    ["search", "/search", "record"],
    ["newSearch", "/search/new", "self-test"],
    ["resumeSearch", "/search/resume", "history"],
  ],
  case: [
    ["connect", "/connect", "phone"],
    ["phone", "/phone", "phone"],
    ["health", "/health", "health"],
    ["settings", "/settings", "settings"],
    ["clock", "/clock", "history"],
    ["maps", "/maps", "map"],
    ["backup", "/backup", "history"],
  ],
  practice: [
    ["card", "/card", "print"],
    ["drill", "/drill", "play"],
    ["drillHunt", "/drill/hunt", "hunt"],
    ["drillClass", "/drill/class", "flag"],
  ],
  tools: [
    ["decode", "/decode", "paste"],
    ["homers", "/homers", "waves"],
    ["recordings", "/recordings", "download"],
  ],
} as const;

type Group = keyof typeof GROUPS;

function Caption({ name, about }: Pick<MenuItem, "name" | "about">) {
  return (
    <span>
      {name} <small>{about}</small>
    </span>
  );
}

interface MoreProps {
  drillCanStop: boolean;
  canResume: boolean;
  /** Those of the plug-ins that are wanted. */
  extras: MenuItem[];
}

export function MorePage({ drillCanStop, canResume, extras }: MoreProps) {
  const frame = useFrame();
  const hidden = [frame.onCase && "phone", !frame.status.practice && "drillClass", !canResume && "resumeSearch"];
  const itemsOf = (group: Group): MenuItem[] =>
    GROUPS[group].flatMap(([name, href, icon]) =>
      hidden.includes(name) ? [] : { href, icon, name: say(`menu.${name}`), about: say(`menu.${name}.about`) },
    );
  return (
    <Page title={say("page.more")}>
      {drillCanStop && (
        <form class="menu columns" method="post" action="/drill/stop">
          <button type="submit" class="button plain">
            <Icon name="stopped" /> <Caption name={say("menu.stopDrill")} about={say("menu.stopDrill.about")} />
          </button>
        </form>
      )}
      {(Object.keys(GROUPS) as Group[]).map((group) => (
        <nav class="menu columns" aria-labelledby={`menu-${group}`}>
          <h2 id={`menu-${group}`}>{say(`menu.group.${group}`)}</h2>
          {[...itemsOf(group), ...(group === "tools" ? extras : [])].map((entry) => (
            <LinkButton href={entry.href} icon={entry.icon}>
              <Caption {...entry} />
            </LinkButton>
          ))}
        </nav>
      ))}
    </Page>
  );
}
