import { addressText } from "../../common/address.ts";
import { coded } from "../../common/coded.ts";
import { redial } from "../../common/redial.ts";
import type { Settings } from "../../settings/settings.ts";
import { say } from "../../words/say.ts";
import { type Alert, isEmergency, summaryOf } from "../alerts/alert.ts";
import { ANSWER_MS, type Output, type OutputContext, pointOf, RETRY_MS } from "./output.ts";

// The schema has no path for a distress. Plotters and plugins take SARTs and EPIRBs under this one too.
const PATH = "notifications.mob";

/** Undefined where there is nothing to say. A plotter takes a notification with no position for one at the boat. */
function notificationOf(alert: Alert): object | null | undefined {
  const { identity, identityKey, listedAs, category, origin } = alert;
  if (origin === "real" && category === "cancellation") return null;
  const point = pointOf(alert);
  if (!point || !isEmergency(alert)) return undefined;
  return {
    state: "emergency",
    method: ["visual", "sound"],
    message: say(summaryOf(alert)),
    position: { latitude: point.lat, longitude: point.lon },
    data: { [identityKey]: identity, listedAs: listedAs ?? undefined, radiusM: point.radiusM },
  };
}

export function signalK({ signalK: server, signalKToken: token }: Settings, context: OutputContext): Output | null {
  if (!server) return null;
  const address = addressText(server);
  const { report, sendStanding, retryMs = RETRY_MS } = context;
  const url = `ws://${address}/signalk/v1/stream?subscribe=none`;
  // What has been sent on this link. A repeat would sound an alarm that the crew has silenced.
  const sent = new Map<string, string>();
  const unconfirmed = new Map<string, Timer>();
  let socket: WebSocket;

  function send(alert: Alert): void {
    const [path, value] = [`${PATH}.${alert.identity}`, notificationOf(alert)];
    if (value === undefined || socket.readyState !== WebSocket.OPEN || sent.get(path) === JSON.stringify(value)) return;
    sent.set(path, JSON.stringify(value));
    const update = { source: { label: "safet" }, timestamp: alert.time ?? undefined, values: [{ path, value }] };
    socket.send(JSON.stringify({ context: "vessels.self", updates: [update] }));
    if (value === null || unconfirmed.has(path)) return;
    // A secured server drops what it does not allow without a word, so the notification must be seen to come back.
    const doubt = (): void => {
      sent.delete(path);
      unconfirmed.delete(path);
      report(coded("output.signalKRefused"));
    };
    unconfirmed.set(path, setTimeout(doubt, retryMs));
  }

  async function dial(stopped: AbortSignal): Promise<void> {
    socket = new WebSocket(url, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
    const unanswered = setTimeout(() => socket.terminate(), ANSWER_MS);
    stopped.onabort = () => socket.terminate();
    socket.onopen = () => {
      clearTimeout(unanswered);
      report(null);
      socket.send(JSON.stringify({ context: "vessels.self", subscribe: [{ path: `${PATH}.*`, policy: "instant" }] }));
      sendStanding(send);
    };
    socket.onmessage = ({ data }) => {
      for (const [path, timer] of unconfirmed) {
        if (!String(data).includes(`"${path}"`)) continue;
        clearTimeout(timer);
        unconfirmed.delete(path);
        report(null);
      }
    };
    await new Promise((closed) => socket.addEventListener("close", closed));
    [unanswered, ...unconfirmed.values()].forEach(clearTimeout);
    unconfirmed.clear();
    sent.clear();
    if (!stopped.aborted) report(coded("output.signalKUnlinked", { address }));
  }

  return { send, close: redial(retryMs, dial) };
}
