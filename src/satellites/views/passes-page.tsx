/** @jsxImportSource hono/jsx */
import { threeDigits } from "../../common/format-position.ts";
import { counted } from "../../common/text.ts";
import { type FormOutcome, Outcome, PinField, TextBox } from "../../views/forms.tsx";
import { type Frame, Page } from "../../views/frame/page.tsx";
import { LinkButton, Notice, Panel, Table } from "../../views/parts.tsx";
import { duration } from "../../views/words.ts";
import type { Forecast } from "../station/forecaster.ts";
import { lookWords, PASS_HEADINGS, passCells } from "./pass-words.ts";

const MOST_LISTED = 30;

function Pointing({ nowMs, passes, up }: Extract<Forecast, { nowMs: number }>) {
  const next = passes.flatMap(({ orbit, rise }) => (rise && rise.utcMs > nowMs ? { orbit, rise } : []));
  const [{ orbit, rise } = { orbit: null, rise: null }] = next.sort((a, b) => a.rise.utcMs - b.rise.utcMs);
  return (
    <Panel title="Where to point" id="pointing">
      {up.map(({ name, look }) => (
        <p>
          {name} is up: <b>{lookWords(look)}</b>
        </p>
      ))}
      {orbit && (
        <p>
          {orbit.name} rises in <b>{duration((rise.utcMs - nowMs) / 1000)}</b>, at {threeDigits(rise.azimuthDeg)}°T
        </p>
      )}
      {!orbit && up.length === 0 && <p>Nothing rises here within a day.</p>}
    </Panel>
  );
}

export function Passes({ forecast }: { forecast: Forecast }) {
  return (
    <div id="passes" class="stack" hx-swap-oob="morph">
      {"missing" in forecast ? (
        <>
          <Notice>{forecast.words}</Notice>
          {forecast.missing === "position" && <LinkButton href="/position">Place this case</LinkButton>}
        </>
      ) : (
        <>
          {forecast.warnings.map((warning) => (
            <Notice>{warning}</Notice>
          ))}
          <Pointing {...forecast} />
          {forecast.passes.length > 0 && (
            <Panel title="Passes in the next day">
              <Table head={PASS_HEADINGS} rows={forecast.passes.slice(0, MOST_LISTED).map(passCells)} />
            </Panel>
          )}
        </>
      )}
    </div>
  );
}

interface PassesProps extends FormOutcome {
  frame: Frame;
  forecast: Forecast;
  typed: string;
}

export function PassesPage({ frame, forecast, typed, ...outcome }: PassesProps) {
  const { sightingCount } = frame.status.signals;
  const form = (
    <form class="panel" method="post" action="/passes">
      <TextBox
        name="elements"
        label="Orbital elements"
        rows={4}
        value={typed}
        help="Paste two-line sets or an OMM, from celestrak.org for one. They replace those in use, and are good for a week."
      />
      <div class="buttons">
        <PinField frame={frame} />
        <button type="submit">Use them</button>
      </div>
    </form>
  );
  return (
    <Page frame={frame} title="Satellites" live={{ view: "passes" }}>
      <Outcome {...outcome} />
      {outcome.refused && form}
      {sightingCount > 0 && (
        <p class="buttons">
          <LinkButton href="/sightings" icon="system">
            {counted(sightingCount, "beacon")} heard by satellite
          </LinkButton>
        </p>
      )}
      <Passes forecast={forecast} />
      {!outcome.refused && form}
    </Page>
  );
}
