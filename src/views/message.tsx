/** @jsxImportSource hono/jsx */
import type { Child } from "hono/jsx";
import { decimalDegrees, degreesMinutes, geoUri, mgrsOf, plusMinus } from "../geo/format-position.ts";
import { bitRange, explain } from "../message/explain.ts";
import type { AisMessage, BeaconMessage } from "../message/message.ts";
import { messageNotes, summarize } from "../message/summary.ts";
import type { Fix } from "../tracking/fix.ts";
import { generationWords } from "./beacon-words.ts";
import { Icon } from "./icon.tsx";
import { Caution, Facts, Notice, Table } from "./parts.tsx";
import { QrCode } from "./qr-code.tsx";

/** Who a 406 MHz message is from, in plain words. */
export function messageFacts(message: BeaconMessage): Record<string, Child> {
  const { beaconClass, identity, emergency, homing } = summarize(message);
  return {
    "Hex ID": <code>{message.hexId}</code>,
    Country: `${message.country} (${message.countryCode})`,
    Beacon: beaconClass,
    Identity: identity,
    Emergency: emergency,
    Homing: homing,
    Protocol: `${message.protocol}, ${generationWords(message.generation)}`,
  };
}

export function aisFacts(message: AisMessage): Record<string, Child> {
  return {
    MMSI: <code>{message.mmsi}</code>,
    Device: message.device,
    Text: message.text,
    "406 MHz ID": message.hexId && <code>{message.hexId}</code>,
    "Message type": message.messageType,
    Sentence: <code class="typed">{message.nmea}</code>,
  };
}

export function MessageNotes({ message }: { message: BeaconMessage }) {
  const notes = messageNotes(message);
  return notes.length > 0 ? <Notice>{notes.join(" ")}</Notice> : null;
}

export function FieldTable({ message }: { message: BeaconMessage }) {
  const rows = explain(message).map((row) => [bitRange(row), <b>{row.name}</b>, row.meaning, <code>{row.bits}</code>]);
  return (
    <div class="field-table">
      <Table head={["Bits", "Field", "Meaning", "Binary"]} rows={rows} />
    </div>
  );
}

export function positionFacts(fix: Fix): Record<string, Child> {
  const [lat, lon] = degreesMinutes(fix);
  return {
    Degrees: <b>{decimalDegrees(fix)}</b>,
    Age: fix.staleness && <Caution words={fix.staleness} />,
    Minutes: `${lat} ${lon}`,
    MGRS: mgrsOf(fix, fix.resolutionDeg) ?? "none this near a pole",
    Resolution: `${plusMinus(fix.withinDeg)}, as far as the message can tell`,
  };
}

/** A position in every form, and the ways to hand it to a phone. `more` adds facts. */
export function PositionDetails({ fix, more }: { fix: Fix; more: Record<string, Child> }) {
  return (
    <div class="position">
      <Facts facts={{ ...positionFacts(fix), ...more }} />
      <div class="hand-over screen-only">
        <QrCode text={geoUri(fix)} label="QR code of the position" />
        <a class="button not-on-case" href={geoUri(fix)}>
          <Icon name="phone" /> Open in maps
        </a>
      </div>
    </div>
  );
}
