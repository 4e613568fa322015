import type { Child } from "hono/jsx";
import type { Code } from "../common/coded.ts";
import { say, sayAround } from "../words/say.ts";
import { Page } from "./frame/page.tsx";
import { PrintButton } from "./parts.tsx";

/** What the card quotes from the screens, so that it has their very words in any language. */
const QUOTED = {
  acknowledge: "banner.acknowledge",
  add: "huntPage.add",
  alert: "beacon.alert",
  clock: "menu.clock",
  closing: "menu.closing",
  connect: "menu.connect",
  found: "closing.open",
  foundHere: "closing.foundHere",
  go: "menu.go",
  health: "page.health",
  hunt: "page.hunt",
  listen: "huntPage.listen",
  map: "page.map",
  more: "page.more",
  newSearch: "menu.newSearch",
  notHeard: "state.not heard",
  radioOk: "strip.radioOk",
  release: "hold.releaseTheTuner",
  silenced: "closing.silencedNow",
  status: "page.status",
  thisPhone: "menu.phone",
  unknown: "state.unknown",
} satisfies Record<string, Code>;

export function OperatorsCardPage() {
  const entries = Object.entries(QUOTED).map(([name, code]) => [name, <b>{say(code)}</b>]);
  const quoted: Record<keyof typeof QUOTED, Child> = Object.fromEntries(entries);
  const steps = [
    [say("guide.start"), sayAround("guide.start.how", quoted)],
    [say("guide.phone"), sayAround("guide.phone.how", quoted)],
    [say("guide.search"), sayAround("guide.search.how", quoted)],
    [say("guide.silence"), sayAround("guide.silence.how", quoted)],
    [say("guide.alarm"), sayAround("guide.alarm.how", quoted)],
    [say("guide.hunt"), sayAround("guide.hunt.how", quoted)],
    [say("guide.found"), sayAround("guide.found.how", quoted)],
    [say("guide.close"), sayAround("guide.close.how", quoted)],
  ];
  return (
    <Page title={say("menu.card")} styles={["operators-card.css"]}>
      <p class="buttons">
        <PrintButton />
      </p>
      <p>{say("guide.intro")}</p>
      <ol id="steps" class="panel">
        {steps.map(([title, how]) => (
          <li>
            <h2>{title}</h2>
            <p>{how}</p>
          </li>
        ))}
      </ol>
      <p class="blank">{say("guide.centre")}</p>
      <p class="blank">{say("guide.leader")}</p>
    </Page>
  );
}
