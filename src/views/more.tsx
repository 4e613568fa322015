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

const PAGES = [
  ["connect", "/connect", "phone"],
  ["phone", "/phone", "phone"],
  ["go", "/go", "flag"],
  ["closing", "/closing", "good"],
  ["rollCall", "/roll-call", "good"],
  ["card", "/card", "print"],
  ["health", "/health", "health"],
  ["search", "/search", "record"],
  ["newSearch", "/search/new", "self-test"],
  ["decode", "/decode", "paste"],
  ["bearings", "/bearings", "hunt"],
  ["homers", "/homers", "waves"],
  ["maps", "/maps", "map"],
  ["clock", "/clock", "history"],
  ["settings", "/settings", "settings"],
  ["recordings", "/recordings", "download"],
  ["backup", "/backup", "history"],
] as const;

// The plug-ins' pages come before these.
const LAST_PAGES = [
  ["drill", "/drill", "play"],
  ["drillHunt", "/drill/hunt", "hunt"],
  ["drillClass", "/drill/class", "flag"],
  ["resumeSearch", "/search/resume", "history"],
] as const;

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
  const itemsOf = (pages: typeof PAGES | typeof LAST_PAGES): MenuItem[] =>
    pages.flatMap(([name, href, icon]) =>
      hidden.includes(name) ? [] : { href, icon, name: say(`menu.${name}`), about: say(`menu.${name}.about`) },
    );
  return (
    <Page title={say("page.more")}>
      <nav class="menu columns" aria-label={say("menu.morePages")}>
        {drillCanStop && (
          <form method="post" action="/drill/stop">
            <button type="submit" class="button plain">
              <Icon name="stopped" /> <Caption name={say("menu.stopDrill")} about={say("menu.stopDrill.about")} />
            </button>
          </form>
        )}
        {[...itemsOf(PAGES), ...extras, ...itemsOf(LAST_PAGES)].map((entry) => (
          <LinkButton href={entry.href} icon={entry.icon}>
            <Caption {...entry} />
          </LinkButton>
        ))}
      </nav>
    </Page>
  );
}
