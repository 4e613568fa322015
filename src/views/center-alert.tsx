/** @jsxImportSource hono/jsx */

import type { CenterAlert } from "../input/hex/center-alert.ts";
import { alertLines, unreadWords } from "../input/hex/describe.ts";
import type { KeptAlert } from "../log/center-alerts.ts";
import { PinField } from "./forms.tsx";
import type { Frame } from "./frame/page.tsx";
import { Facts, LinkButton, Notice, Panel } from "./parts.tsx";

function AlertFacts({ alert }: { alert: CenterAlert }) {
  const warnings = [...alert.cautions, unreadWords(alert)].filter(Boolean);
  const lines = [...Map.groupBy(alertLines(alert), ([label]) => label)];
  return (
    <>
      {warnings.length > 0 && <Notice>{warnings.join(" ")}</Notice>}
      <Facts facts={Object.fromEntries(lines.map(([label, all]) => [label, all.map(([, text]) => text).join("; ")]))} />
    </>
  );
}

interface OfferProps {
  frame: Frame;
  hexId: string;
  alert: CenterAlert;
  /** All that was pasted, and the line on which this alert begins. */
  text: string;
  line: number;
  /** The text holds other alerts too, so the button must say which it takes. */
  isOneOfSeveral: boolean;
}

export function AlertOffer({ frame, hexId, alert, text, line, isOneOfSeveral }: OfferProps) {
  const which = [`line ${line}`, alert.detected && `detected ${alert.detected}`].filter(Boolean).join(", ");
  return (
    <Panel title={`Rescue centre's alert for ${hexId}`}>
      <form class="buttons" method="post" action="/decode/expect#decoded">
        <input type="hidden" name="hex" value={text} />
        <input type="hidden" name="line" value={String(line)} />
        <PinField frame={frame} id={`pin-${line}`} />
        <button type="submit">
          Expect this beacon{alert.positions.length > 0 && ", and put its positions on the map"}
          {isOneOfSeveral && ` (${which})`}
        </button>
      </form>
      <AlertFacts alert={alert} />
    </Panel>
  );
}

export function KeptAlertPanel({ frame, alert }: { frame: Frame; alert: KeptAlert }) {
  return (
    <Panel title={`In this search: the centre's alert for ${alert.hexId}`}>
      <AlertFacts alert={alert} />
      <form class="buttons" method="post" action="/decode/forget">
        <input type="hidden" name="id" value={alert.hexId} />
        <LinkButton href="/map" icon="map">
          Map
        </LinkButton>
        <PinField frame={frame} id={`pin-${alert.hexId}`} />
        <button type="submit" class="plain">
          Take it off the map
        </button>
      </form>
    </Panel>
  );
}
