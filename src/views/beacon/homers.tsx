/** @jsxImportSource hono/jsx */
import { NO_CERTIFICATE } from "../../check/report.ts";
import type { Status } from "../../station/status.ts";
import { type Frame, Page } from "../frame/page.tsx";
import { LinkButton, PrintButton } from "../parts.tsx";
import { HomerCheck } from "./check.tsx";

export function HomerChecks({ status: { signals } }: { status: Status }) {
  return (
    <div id="homer-checks" class="stack" hx-swap-oob="morph">
      {signals.homers.length === 0 && <p class="panel">No homer has been heard in this search.</p>}
      {signals.homers.map((homer) => (
        <HomerCheck homer={homer} />
      ))}
    </div>
  );
}

export function HomersPage({ frame }: { frame: Frame }) {
  return (
    <Page frame={frame} title="Homers" tab="Status" live={{ view: "homers" }} styles={["beacon.css"]}>
      <p class="buttons">
        <LinkButton href="/history?kind=homer" icon="history">
          Starts and stops
        </LinkButton>
        <PrintButton />
      </p>
      <HomerChecks status={frame.status} />
      <p class="help">{NO_CERTIFICATE}</p>
    </Page>
  );
}
