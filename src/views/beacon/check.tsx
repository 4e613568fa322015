import { homerReport } from "../../signals/homer/measure/limits.ts";
import type { BurstPlots, Measurements, Series, Verdict } from "../../signals/measure/measurement.ts";
import type { CheckReport } from "../../signals/sarsat/check/report.ts";
import { USUAL_INTERVAL_S } from "../../signals/sarsat/shared/facts.ts";
import type { Status } from "../../station/status.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import { joined, megahertz } from "../../words/format.ts";
import { cellsOf, overallVerdict } from "../../words/measurement.ts";
import { say } from "../../words/say.ts";
import { Page, useFrame } from "../frame/page.tsx";
import { Icon, type IconName } from "../icon.tsx";
import { LinkButton, Panel, PrintButton, Table } from "../parts.tsx";
import { Plot, type PlotProps } from "./plot.tsx";

const VERDICT_ICONS: Record<Verdict, IconName> = { pass: "good", fail: "bad", indicative: "quiet" };

// C/S T.001: 1.1 rad, give or take 0.1.
const ALLOWED_PHASES_RAD: PlotProps["allowed"] = [
  [1, 1.2],
  [-1.2, -1],
];
const SPECTRUM_DEPTH_DB = 70;

/** Many rows share a note, so the notes stand once, below. */
function MeasurementTable({ measurements }: { measurements: Measurements }) {
  const notes = [...new Set(Object.values(measurements).flatMap(({ note }) => (note ? say(note) : [])))];
  const rows = Object.values(measurements).map((measurement) => {
    const { label, value, limit, verdict, note } = cellsOf(measurement);
    const mark = (
      <>
        <b class={`verdict ${measurement.verdict}`}>
          <Icon name={VERDICT_ICONS[measurement.verdict]} /> {verdict}
        </b>{" "}
        {note && <small>({notes.indexOf(note) + 1})</small>}
      </>
    );
    return [<b>{label}</b>, value, limit, mark];
  });
  return (
    <div class="check-table">
      <Table head={["checkPage.quantity", "checkPage.measured", "checkPage.limit", "checkPage.verdict"]} rows={rows} />
      <p class="help">
        {notes.map((note, index) => (
          <span>
            ({index + 1}) {note}{" "}
          </span>
        ))}
      </p>
    </div>
  );
}

function seriesProps({ start, step, values }: Series, xScale = 1): Pick<PlotProps, "points" | "xRange"> {
  const xAt = (index: number): number => xScale * (start + index * step);
  return { points: values.map((value, index) => [xAt(index), value]), xRange: [xAt(0), xAt(values.length - 1)] };
}

function Repetition({ intervalsS, measurements }: CheckReport) {
  const limited = typeof measurements.repetitionS?.min === "number";
  const spanS = [...intervalsS, ...(limited ? USUAL_INTERVAL_S : [])];
  return (
    <Plot
      title={say("checkPage.repetition")}
      axes={say("checkPage.repetitionAxes")}
      points={intervalsS.map((intervalS, index) => [index + 1, intervalS])}
      xRange={[0, intervalsS.length + 1]}
      yRange={[Math.min(...spanS) - 1, Math.max(...spanS) + 1]}
      allowed={limited ? [USUAL_INTERVAL_S] : []}
      dots
    />
  );
}

export function BeaconCheck({ report, plots }: { report: CheckReport; plots: BurstPlots | null }) {
  const { bursts, measurements, intervalsS } = report;
  return (
    <Panel title={say("checkPage.beaconCheck")} id="check">
      <p>
        <b>{overallVerdict(measurements)}</b> {say("checkPage.fromBursts", { bursts })}{" "}
        {!measurements.bitRate && say("checkPage.noWaveform")}
      </p>
      <MeasurementTable measurements={measurements} />
      <div class="plots">
        {plots && (
          <Plot
            title={say("checkPage.phase")}
            axes={say("checkPage.phaseAxes")}
            {...seriesProps(plots.phase)}
            yRange={[-1.6, 1.6]}
            allowed={ALLOWED_PHASES_RAD}
          />
        )}
        {plots && (
          <Plot
            title={say("checkPage.spectrum")}
            axes={say("checkPage.spectrumAxes")}
            {...seriesProps(plots.spectrum, 1e-3)}
            yRange={[-SPECTRUM_DEPTH_DB, 2]}
          />
        )}
        {intervalsS.length > 0 && <Repetition {...report} />}
      </div>
      <p class="help">{say("measure.noCertificate")}</p>
    </Panel>
  );
}

export function HomerCheck({ homer: { channelHz, state, measured } }: { homer: HomerPicture }) {
  const measurements = homerReport(measured ?? {});
  const isMeasured = Object.keys(measurements).length > 0;
  return (
    <Panel title={joined(say("page.homerCheck"), megahertz(channelHz), say(`state.${state}`))}>
      <p>
        <b>{isMeasured ? overallVerdict(measurements) : say("checkPage.nothingMeasured")}</b>{" "}
        {say("checkPage.noIdentity")}
      </p>
      {isMeasured && <MeasurementTable measurements={measurements} />}
    </Panel>
  );
}

export function HomerChecks({ status: { signals } }: { status: Status }) {
  return (
    <div id="homer-checks" class="stack">
      {signals.homers.length === 0 && <p class="panel">{say("checkPage.noHomerHeard")}</p>}
      {signals.homers.map((homer) => (
        <HomerCheck homer={homer} />
      ))}
    </div>
  );
}

export function HomersPage() {
  return (
    <Page title={say("page.homers")} tab="status" live={{ view: "homers" }} styles={["beacon.css"]}>
      <p class="buttons">
        <LinkButton href="/homers/alert" label="page.alertForCentre" />
        <LinkButton href="/history?kind=homer" icon="history" label="checkPage.startsAndStops" />
        <PrintButton />
      </p>
      <HomerChecks status={useFrame().status} />
      <p class="help">{say("measure.noCertificate")}</p>
    </Page>
  );
}
