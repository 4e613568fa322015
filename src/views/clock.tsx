import { isCorrectable } from "../station/clock/clock.ts";
import type { Status } from "../station/status.ts";
import { dateAndTime } from "../words/format.ts";
import { say } from "../words/say.ts";
import { Said, TextField } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, Panel } from "./parts.tsx";

export function timeWords({ time, source }: Status["clock"]): string {
  if (!time || !source) return say("health.noTime");
  return say("health.timeFrom", { time: dateAndTime(time), source: say(`timeSource.${source}`) });
}

export function TimeNow({ status }: { status: Status }) {
  return (
    <p id="time-now">
      <b>{timeWords(status.clock)}</b>
    </p>
  );
}

function Corrections() {
  return (
    <>
      {/* assets/clock.js shows it. The kiosk's browser has no clock but the one in doubt. */}
      {!useFrame().kiosk && (
        <form id="device-time" class="panel" method="post" action="/clock/correct" hidden>
          <h2>{say("clock.thisDevice")}</h2>
          <p>
            <b id="device-now" />
          </p>
          <p class="buttons">
            <Button label="clock.useDevice" />
          </p>
          <Said />
        </form>
      )}
      <form id="typed-time" class="panel" method="post" action="/clock/correct">
        <TextField name="time" label="clock.typed" help="clock.typedHelp" />
        <p class="buttons">
          <Button label="clock.set" />
        </p>
        <Said />
      </form>
    </>
  );
}

export function ClockPage() {
  const { source } = useFrame().status.clock;
  const kept = source && !isCorrectable(source) && say("clock.kept", { source });
  return (
    <Page title={say("menu.clock")} live={{ view: "clock" }} scripts={["clock.js"]}>
      <Panel title={say("page.thisCase")}>
        <TimeNow status={useFrame().status} />
        <p class="help">{kept || say("clock.consequence")}</p>
      </Panel>
      {!kept && <Corrections />}
    </Page>
  );
}
