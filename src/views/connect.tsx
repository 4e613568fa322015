/** @jsxImportSource hono/jsx */
import type { Hotspot } from "../station/appliance/hotspot.ts";
import { type Frame, Page } from "./frame/page.tsx";
import { Facts, Panel } from "./parts.tsx";
import { QrCode } from "./qr-code.tsx";

/** For the kiosk's eyes alone. */
export interface Invitation {
  hotspot: Hotspot | null;
  /** Null while only this computer is served. */
  url: string | null;
  pin: string;
}

/** The text that makes a phone's camera offer to join a network. */
function wifiText({ ssid, password }: Pick<Hotspot, "ssid" | "password">): string {
  const escaped = (text: string): string => text.replace(/[\\;,:"]/g, "\\$&");
  return `WIFI:T:WPA;S:${escaped(ssid)};P:${escaped(password)};;`;
}

const spacedPin = (pin: string): string => `${pin.slice(0, 3)} ${pin.slice(3)}`;

/** The two codes, for the room that the status screen has while no beacon is heard. */
export function JoinCodes({ hotspot, pin }: { hotspot: Hotspot; pin: string }) {
  return (
    <a class="join" href="/connect">
      <QrCode text={wifiText(hotspot)} label="QR code to join the Wi-Fi" />
      <p>
        <b>1. Join</b> {hotspot.ssid}
      </p>
      <QrCode text={hotspot.url} label="QR code to open the page" />
      <p>
        <b>2. Open</b> {hotspot.url} <span>PIN {spacedPin(pin)}</span>
      </p>
    </a>
  );
}

function Steps({ hotspot, url, pin }: Invitation) {
  return (
    <>
      <div class="columns steps">
        {hotspot && (
          <Panel title="1. Join the Wi-Fi">
            <QrCode text={wifiText(hotspot)} label="QR code to join the Wi-Fi" />
            <Facts facts={{ Network: <code>{hotspot.ssid}</code>, Password: <code>{hotspot.password}</code> }} />
          </Panel>
        )}
        {url ? (
          <Panel title={hotspot ? "2. Open the page" : "Open the page from the same network"}>
            <QrCode text={url} label="QR code to open the page" />
            <Facts facts={{ Address: <code>{url}</code> }} />
            <p class="help">If it does not open, turn mobile data off.</p>
          </Panel>
        ) : (
          <Panel title="Only this computer is served">
            <p>
              To let phones on its network in, start it with <code>--host 0.0.0.0</code>.
            </p>
          </Panel>
        )}
      </div>
      <p class="panel pin-shown">
        <span>To change anything, a phone needs this PIN:</span> <strong id="pin">{spacedPin(pin)}</strong>
      </p>
    </>
  );
}

export function ConnectPage({ frame, invitation }: { frame: Frame; invitation: Invitation | null }) {
  return (
    <Page frame={frame} title="Connect a phone">
      {invitation ? (
        <Steps {...invitation} />
      ) : (
        <p class="panel">The Wi-Fi password and the PIN are shown only on the case's own screen, on this page.</p>
      )}
    </Page>
  );
}
