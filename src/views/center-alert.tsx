import type { CenterAlert } from "../input/hex/center-alert.ts";
import type { KeptAlert } from "../log/center-alerts.ts";
import { alertLines, unreadWords } from "../words/center-alert.ts";
import { say } from "../words/say.ts";
import { Button, Lines, LinkButton, Notice, Panel } from "./parts.tsx";

function AlertFacts({ alert }: { alert: CenterAlert }) {
  const warnings = [...alert.cautions.map((caution) => say(caution)), unreadWords(alert)].filter(Boolean);
  const lines = [...Map.groupBy(alertLines(alert), ([label]) => label)];
  return (
    <>
      {warnings.length > 0 && <Notice>{warnings.join(" ")}</Notice>}
      <Lines lines={lines.map(([label, all]) => [label, all.map(([, text]) => text).join("; ")])} />
    </>
  );
}

interface OfferProps {
  hexId: string;
  alert: CenterAlert;
  /** All that was pasted, and the line on which this alert begins. */
  text: string;
  line: number;
  /** The text holds other alerts too, so the button must say which it takes. */
  isOneOfSeveral: boolean;
}

export function AlertOffer({ hexId, alert, text, line, isOneOfSeveral }: OfferProps) {
  const which = alert.detected
    ? say("center.lineDetected", { line, detected: alert.detected })
    : say("center.line", { line });
  return (
    <Panel title={say("center.offer", { hexId })}>
      <form class="buttons" method="post" action="/decode/expect#decoded">
        <input type="hidden" name="hex" value={text} />
        <input type="hidden" name="line" value={String(line)} />
        <button type="submit">
          {say("center.expect", { count: alert.positions.length })}
          {isOneOfSeveral && ` (${which})`}
        </button>
      </form>
      <AlertFacts alert={alert} />
    </Panel>
  );
}

export function KeptAlertPanel({ alert }: { alert: KeptAlert }) {
  if (alert.off)
    return (
      <form class="panel" method="post" action="/decode/restore">
        <p>{say("undo.alertOff", { hexId: alert.hexId })}</p>
        <p class="buttons">
          <Button class="plain" name="id" value={alert.hexId} label="undo.bringBack" />
        </p>
      </form>
    );
  return (
    <Panel title={say("center.kept", { hexId: alert.hexId })}>
      <AlertFacts alert={alert} />
      <form class="buttons" method="post" action="/decode/forget">
        <input type="hidden" name="id" value={alert.hexId} />
        <LinkButton href="/map" icon="map" label="page.map" />
        <Button class="plain" label="center.takeOffMap" />
      </form>
    </Panel>
  );
}
