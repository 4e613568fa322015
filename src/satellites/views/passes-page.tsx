import { threeDigits } from "../../common/format-position.ts";
import { type FormOutcome, Outcome, TextBox } from "../../views/forms.tsx";
import { Page, useFrame } from "../../views/frame/page.tsx";
import { Button, LinkButton, Notice, Panel, Table } from "../../views/parts.tsx";
import { duration } from "../../words/format.ts";
import { say, sayAround } from "../../words/say.ts";
import type { Forecast } from "../station/forecaster.ts";
import { lookWords, PASS_HEADINGS, passCells } from "./pass-words.ts";

const MOST_LISTED = 30;

function Pointing({ nowMs, passes, up }: Extract<Forecast, { nowMs: number }>) {
  const coming = passes.flatMap(({ orbit, rise }) => (rise && rise.utcMs > nowMs ? { name: orbit.name, ...rise } : []));
  const next = coming.sort((a, b) => a.utcMs - b.utcMs).at(0);
  return (
    <Panel title={say("passes.pointing")} id="pointing">
      {up.map(({ name, look }) => (
        <p>{sayAround("passes.isUp", { name, look: <b>{lookWords(look)}</b> })}</p>
      ))}
      {next && (
        <p>
          {sayAround("passes.rises", {
            name: next.name,
            wait: <b>{duration((next.utcMs - nowMs) / 1000)}</b>,
            azimuth: threeDigits(next.azimuthDeg),
          })}
        </p>
      )}
      {!next && up.length === 0 && <p>{say("passes.nothing")}</p>}
    </Panel>
  );
}

export function Passes({ forecast }: { forecast: Forecast }) {
  return (
    <div id="passes" class="stack">
      {"missing" in forecast ? (
        <>
          <Notice>{say(forecast.reason)}</Notice>
          {forecast.missing === "position" && <LinkButton href="/position" label="passes.place" />}
        </>
      ) : (
        <>
          {forecast.warnings.map((warning) => (
            <Notice>{say(warning)}</Notice>
          ))}
          <Pointing {...forecast} />
          {forecast.passes.length > 0 && (
            <Panel title={say("passes.nextDay")}>
              <Table head={PASS_HEADINGS} rows={forecast.passes.slice(0, MOST_LISTED).map(passCells)} />
              {forecast.passes.length > MOST_LISTED && (
                <p>{say("passes.more", { listed: MOST_LISTED, count: forecast.passes.length })}</p>
              )}
            </Panel>
          )}
        </>
      )}
    </div>
  );
}

interface PassesProps extends FormOutcome {
  forecast: Forecast;
  typed: string;
}

export function PassesPage({ forecast, typed, ...outcome }: PassesProps) {
  const { sightingCount } = useFrame().status.signals;
  const form = (
    <form class="panel" method="post" action="/passes">
      <TextBox name="elements" label="elements.label" rows={4} value={typed} help="elements.help" />
      <div class="buttons">
        <Button label="elements.use" />
      </div>
    </form>
  );
  return (
    <Page title={say("passes.title")} live={{ view: "passes" }}>
      <Outcome {...outcome} />
      {outcome.refused && form}
      {sightingCount > 0 && (
        <p class="buttons">
          <LinkButton href="/sightings" icon="system">
            {say("passes.heard", { count: sightingCount })}
          </LinkButton>
        </p>
      )}
      <Passes forecast={forecast} />
      {!outcome.refused && form}
    </Page>
  );
}
