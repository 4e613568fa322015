import { raw } from "hono/html";
import { createContext, type PropsWithChildren, useContext } from "hono/jsx";
import type { Status } from "../../station/status.ts";
import { say } from "../../words/say.ts";
import { Icon } from "../icon.tsx";
import { Button } from "../parts.tsx";
import { PinDialog } from "../pin.tsx";
import { Banners } from "./banners.tsx";
import { Document } from "./document.tsx";

/** What every page is drawn from. */
export interface Frame {
  status: Status;
  /** Changes whenever something is logged or set. */
  revision: string;
  /** The visitor is the case's own screen. */
  kiosk: boolean;
  /** That screen is the appliance's, which has no real keyboard, printer or map application. */
  onCase: boolean;
}

export const FrameContext = createContext({} as Frame);

/** Of the page that is being drawn. A live view is drawn with none, and is handed the status. */
export const useFrame = (): Frame => useContext(FrameContext);

/** Stands for what `Pages.showLong` draws a piece at a time. */
export const LONG_PART = raw("<!--long part-->");

const TABS = { status: "waves", map: "map", hunt: "hunt", history: "history", more: "more" } as const;

type Tab = keyof typeof TABS;

interface PageProps {
  title: string;
  tab?: Tab;
  /** The page fills the screen and shows no heading, instead of scrolling. */
  fills?: boolean;
  /** What the page's event stream carries besides the banners, as a query. */
  live?: Record<string, string>;
  /** Names in /assets. */
  styles?: string[];
  scripts?: string[];
}

// The content security policy allows no inline style and no eval.
const HTMX_CONFIG = JSON.stringify({ includeIndicatorStyles: false, allowEval: false, historyEnabled: false });
const HTMX = ["htmx.js", "htmx-morph.js"];

function Tabs({ current }: { current: string }) {
  return (
    <nav class="tabs" aria-label={say("page.pages")}>
      {(Object.keys(TABS) as Tab[]).map((tab) => (
        <a href={tab === "status" ? "/" : `/${tab}`} aria-current={tab === current ? "page" : undefined}>
          <Icon name={TABS[tab]} /> {say(`page.${tab}`)}
        </a>
      ))}
      {/* It is always there, so that no other button moves when the sound is found to be blocked. */}
      <button type="button" id="sound">
        <span class="audible">
          <Icon name="sound" /> {say("page.sound")}
        </span>
        <span class="muted">
          <Icon name="muted" /> {say("page.unmute")}
        </span>
      </button>
      <button type="button" id="theme">
        <Icon name="theme" /> <span class="by-day">{say("page.night")}</span>{" "}
        <span class="by-night">{say("page.day")}</span>
      </button>
    </nav>
  );
}

/** A notice for this screen alone, which a script shows. */
function Passing({ id, children }: PropsWithChildren<{ id: string }>) {
  return (
    <p id={id} class="notice bad passing" hidden>
      {children}
      <Button type="button" class="plain" label="form.close" />
    </p>
  );
}

export function Page({
  title,
  tab = "more",
  fills,
  live,
  styles,
  scripts = [],
  children,
}: PropsWithChildren<PageProps>) {
  const frame = useFrame();
  const ofDevice = [frame.kiosk ? "keyboard.js" : "phone-time.js", ...(frame.onCase ? [] : ["awake.js"])];
  const modules = ["live.js", "alarm.js", "forms.js", ...ofDevice, ...scripts];
  const head = [
    <meta name="htmx-config" content={HTMX_CONFIG} />,
    <script src="/assets/taps.js" />,
    HTMX.map((name) => <script defer src={`/assets/${name}`} />),
    modules.map((name) => <script type="module" src={`/assets/${name}`} />),
  ];
  return (
    <Document title={title} styles={styles} head={head}>
      <body
        class={fills ? "fills" : undefined}
        hx-ext="morph"
        data-stream={`/stream?${new URLSearchParams(live)}`}
        data-kiosk={frame.kiosk || undefined}
        data-on-case={frame.onCase || undefined}
      >
        <header>
          {/* live.js fills it, so that a page that is fresh never says that it is lost. */}
          <div id="lost" role="alert" />
          <Banners status={frame.status} revision={frame.revision} />
          {!frame.kiosk && (
            <Passing id="time-differs">
              <a href="/clock">{say("clock.differs")}</a>
            </Passing>
          )}
          <Passing id="loan-ended">
            <a href="/phone">{say("menu.phone")}</a>
          </Passing>
          <Passing id="refused">
            <span role="alert" />
          </Passing>
        </header>
        {/* It is what scrolls, so a keyboard must be able to reach it. */}
        <main tabindex={0} data-origin={frame.status.origin}>
          <h1 class={fills ? "unseen" : undefined}>{title}</h1>
          {children}
        </main>
        <Tabs current={tab} />
        {!frame.kiosk && <PinDialog />}
      </body>
    </Document>
  );
}
