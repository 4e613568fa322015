import { missWords } from "../outputs/closing.ts";
import type { SearchReport } from "../outputs/exports/search-report.ts";
import { destinationName, forWords, stepDegOf, uncertaintyWords } from "../words/destination.ts";
import { joined, megahertz } from "../words/format.ts";
import { positionWords } from "../words/place.ts";
import { say } from "../words/say.ts";
import { useFrame } from "./frame/page.tsx";
import { Caution, Panel, Table } from "./parts.tsx";

/** For the report: the centre's alerts and any tasking, and how far off each place was. */
export function ToldPanel({ report: { alerts, told } }: { report: SearchReport }) {
  if (alerts.length + told.length === 0) return null;
  const { positionFormat } = useFrame().status;
  const rows = told.map((place) => [
    joined(destinationName(place), alerts.length > 1 && forWords(place)),
    positionWords(place, positionFormat, stepDegOf(place)),
    uncertaintyWords(place),
    place.actual && joined(missWords(place, place.actual), !place.actual.isFind && say("closing.byFix")),
  ]);
  return (
    <Panel title={say("closing.told")}>
      {alerts.map(({ hexId, title, detected, frequencyHz, cautions }) => (
        <p>
          <b>{say("center.offer", { hexId })}</b>{" "}
          {joined(title, detected && say("go.detected", { detected }), megahertz(frequencyHz, 4))}{" "}
          <Caution words={cautions.map((caution) => say(caution)).join(" ")} />
        </p>
      ))}
      {rows.length > 0 && (
        <Table head={["page.kind", "page.position", "closing.uncertainty", "closing.howFarOff"]} rows={rows} />
      )}
    </Panel>
  );
}
