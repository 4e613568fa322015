/** @jsxImportSource hono/jsx */
import { type Frame, Page } from "./frame/page.tsx";
import { Icon, type IconName } from "./icon.tsx";
import { LinkButton } from "./parts.tsx";

interface MenuItem {
  href: string;
  icon: IconName;
  name: string;
  about: string;
}

const ENTRIES: MenuItem[] = [
  { href: "/connect", icon: "phone", name: "Connect a phone", about: "Wi-Fi, address and PIN" },
  { href: "/roll-call", icon: "good", name: "Roll call", about: "Name the beacons that you expect" },
  { href: "/health", icon: "health", name: "Health", about: "Radios, clock, log and link" },
  { href: "/search", icon: "record", name: "Search record", about: "Notes, outcome and report" },
  { href: "/search/new", icon: "self-test", name: "New search", about: "Clears the screen, deletes nothing" },
  { href: "/decode", icon: "paste", name: "Decode a message", about: "Hex digits, or a rescue centre's alert" },
  { href: "/bearings", icon: "hunt", name: "Bearings", about: "List them, and strike one out" },
  { href: "/homers", icon: "waves", name: "Homer check", about: "Each homer against its limits, and its alert" },
  { href: "/maps", icon: "map", name: "Maps", about: "Add roads and paths for your area" },
  { href: "/settings", icon: "settings", name: "Settings", about: "Radio, signals and sharing" },
  { href: "/recordings", icon: "download", name: "Recordings", about: "Scan a file, or record a band" },
  { href: "/passes", icon: "system", name: "Satellites", about: "Coming passes, and what they heard" },
  { href: "/bulletins", icon: "record", name: "Bulletins", about: "Public warnings, by file or satellite" },
];

const DRILLS: MenuItem[] = [
  { href: "/drill", icon: "play", name: "Drill", about: "Practise on simulated signals" },
  { href: "/drill/hunt", icon: "hunt", name: "Drill: a hunt", about: "Find a beacon with no position" },
];

function Caption({ name, about }: Pick<MenuItem, "name" | "about">) {
  return (
    <span>
      {name} <small>{about}</small>
    </span>
  );
}

export function MorePage({ frame, drillCanStop }: { frame: Frame; drillCanStop: boolean }) {
  return (
    <Page frame={frame} title="More">
      <nav class="menu" aria-label="More pages">
        {drillCanStop && (
          <form method="post" action="/drill/stop">
            <button type="submit" class="button plain">
              <Icon name="stopped" /> <Caption name="Stop the drill" about="Back to real signals" />
            </button>
          </form>
        )}
        {[...ENTRIES, ...(frame.status.drill ? [] : DRILLS)].map((entry) => (
          <LinkButton href={entry.href} icon={entry.icon}>
            <Caption {...entry} />
          </LinkButton>
        ))}
      </nav>
    </Page>
  );
}
