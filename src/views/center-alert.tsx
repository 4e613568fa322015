import type { CenterAlert } from "../input/hex/center-alert.ts";
import type { MixedEntry } from "../input/hex/mixed-input.ts";
import type { KeptAlert } from "../log/center-alerts.ts";
import { alertLines, unreadWords } from "../words/center-alert.ts";
import { say } from "../words/say.ts";
import { Hidden } from "./forms.tsx";
import { useFrame } from "./frame/page.tsx";
import { Button, Lines, LinkButton, Notice, Panel } from "./parts.tsx";

function AlertFacts({ alert }: { alert: CenterAlert }) {
  const warnings = [...alert.cautions.map((caution) => say(caution)), unreadWords(alert)].filter(Boolean);
  const lines = [...Map.groupBy(alertLines(alert, useFrame().status.positionFormat), ([label]) => label)];
  return (
    <>
      {warnings.length > 0 && <Notice>{warnings.join(" ")}</Notice>}
      <Lines lines={lines.map(([label, all]) => [label, all.map(([, text]) => text).join("; ")])} />
    </>
  );
}

interface OfferProps {
  entry: Extract<MixedEntry, { alert: CenterAlert }>;
  /** All that was pasted. */
  text: string;
  /** The text holds other alerts too, so the button must say which it takes. */
  isOneOfSeveral: boolean;
}

export function AlertOffer({ entry: { message, alert, line }, text, isOneOfSeveral }: OfferProps) {
  const which = alert.detected
    ? say("center.lineDetected", { line, detected: alert.detected })
    : say("center.line", { line });
  return (
    <Panel title={say("center.offer", { hexId: message.hexId })}>
      <form class="buttons" method="post" action="/decode/expect#decoded">
        <Hidden hex={text} line={line} />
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
        <Hidden id={alert.hexId} />
        <LinkButton href="/map" icon="map" label="page.map" />
        <Button class="plain" label="center.takeOffMap" />
      </form>
    </Panel>
  );
}
