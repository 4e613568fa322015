import type { Hotspot } from "../station/appliance/hotspot.ts";
import { say, sayAround } from "../words/say.ts";
import { Page } from "./frame/page.tsx";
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
      <QrCode text={wifiText(hotspot)} label={say("connect.wifiCode")} />
      <p>
        <b>{say("connect.join")}</b> {hotspot.ssid}
      </p>
      <QrCode text={hotspot.url} label={say("connect.pageCode")} />
      <p>
        <b>{say("connect.open")}</b> {hotspot.url} <span>{say("connect.pin", { pin: spacedPin(pin) })}</span>
      </p>
    </a>
  );
}

function Steps({ hotspot, url, pin }: Invitation) {
  return (
    <>
      <div class="columns steps">
        {hotspot && (
          <Panel title={say("connect.joinWiFi")}>
            <QrCode text={wifiText(hotspot)} label={say("connect.wifiCode")} />
            <Facts
              facts={{
                "connect.network": <code>{hotspot.ssid}</code>,
                "connect.password": <code>{hotspot.password}</code>,
              }}
            />
          </Panel>
        )}
        {url ? (
          <Panel title={hotspot ? say("connect.thenOpenPage") : say("connect.openPage")}>
            <QrCode text={url} label={say("connect.pageCode")} />
            <Facts facts={{ "connect.address": <code>{url}</code> }} />
            <p class="help">{say("connect.mobileData")}</p>
          </Panel>
        ) : (
          <Panel title={say("connect.onlyComputerServed")}>
            <p>{sayAround("connect.letPhonesIn", { option: <code>--host 0.0.0.0</code> })}</p>
          </Panel>
        )}
      </div>
      <p class="panel pin-shown">
        <span>{say("connect.pinNeeded")}</span> <strong id="pin">{spacedPin(pin)}</strong>
      </p>
    </>
  );
}

export function ConnectPage({ invitation }: { invitation: Invitation | null }) {
  return (
    <Page title={say("page.connectAPhone")}>
      {invitation ? <Steps {...invitation} /> : <p class="panel">{say("connect.onlyOnCase")}</p>}
    </Page>
  );
}
