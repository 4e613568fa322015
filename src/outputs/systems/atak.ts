import { type ConnectionOptions, connect, type TLSSocket } from "node:tls";
import { addressText } from "../../common/address.ts";
import { coded } from "../../common/coded.ts";
import { faultOf, UserError } from "../../common/errors.ts";
import { rangeAndBearing } from "../../common/position.ts";
import { redial } from "../../common/redial.ts";
import type { Log } from "../../log/log.ts";
import type { Settings } from "../../settings/settings.ts";
import { type Alert, isEmergency } from "../alerts/alert.ts";
import { cursorOnTarget, type Marker } from "../alerts/cursor-on-target.ts";
import { readAuthority, readCertificate } from "../relay/broker.ts";
import { ANSWER_MS, type Output, type OutputContext, RETRY_MS } from "./output.ts";
import { UdpOutput } from "./udp.ts";

declare module "../../log/memos.ts" {
  interface Memos {
    /** Each emergency as the TAK Server last took it, newest first. */
    "raised at TAK": Marker[];
  }
}

// Each new emergency sounds on every phone, so a drifting beacon raises few.
const REAL_MOVE_M = 250;
const MOST_RAISED = 100;
// What TAK Server's scripts put on every certificate, unless told otherwise.
const USUAL_PASSWORD = "atakatak";

/** Turns alerts into events, and says why when it cannot. */
function writer(
  { station, report }: OutputContext,
  write: (xml: string) => void,
  replaces?: (emergency: Marker) => boolean,
): Output["send"] {
  const unplaced = new Set<string>();
  return (alert: Alert) => {
    const { identity, fix, time } = alert;
    const events = cursorOnTarget(alert, station, isEmergency(alert) && unplaced.delete(identity), replaces);
    if (!fix && isEmergency(alert)) unplaced.add(identity);
    if (time === null) report(coded("output.undated"));
    else if (events.length > 0) events.forEach(write);
    else if (isEmergency(alert)) report(coded("output.unplaced"));
  };
}

export function atakByUdp({ cot }: Settings, context: OutputContext): Output | null {
  if (!cot) return null;
  const output = new UdpOutput(cot, context.report, context.hotspotAddress);
  return { send: writer(context, (xml) => output.send(xml)), close: () => output.close() };
}

function credentialsOf({ takCaPath, takCertificatePath, takPassword }: Settings): ConnectionOptions {
  const own = takCertificatePath ? readCertificate(takCertificatePath) : null;
  return {
    passphrase: takPassword ?? USUAL_PASSWORD,
    ...(own && (own.includes("-----BEGIN") ? { cert: own, key: own } : { pfx: own })),
    // A TAK Server's certificate seldom bears the name that it is reached by, so its team's own authority is enough.
    ...(takCaPath && { ca: readAuthority(takCaPath), checkServerIdentity: () => undefined }),
  };
}

/** A TAK Server may keep a uid's first emergency, and send that again every few seconds, until it is cancelled. */
function outdatesRaised(log: Log, emergency: Marker): boolean {
  const raised = log.recall("raised at TAK") ?? [];
  const old = raised.find(({ uid }) => uid === emergency.uid);
  const [oldM = 0, newM = 0] = [old?.place.radiusM, emergency.place.radiusM];
  const isOutdated =
    !!old &&
    (old.callsign !== emergency.callsign ||
      newM < oldM / 2 ||
      rangeAndBearing(old.place, emergency.place).rangeM > Math.max(REAL_MOVE_M, newM));
  if (!old || isOutdated)
    log.remember("raised at TAK", [emergency, ...raised.filter((each) => each !== old)].slice(0, MOST_RAISED));
  return isOutdated;
}

/** Throws if a certificate cannot be read. */
export function takServer(settings: Settings, context: OutputContext): Output | null {
  if (!settings.takServer) return null;
  const address = settings.takServer;
  const { report, sendStanding, retryMs = RETRY_MS } = context;
  const credentials = credentialsOf(settings);
  let open: TLSSocket | null = null;
  function write(xml: string): void {
    if (!open) return;
    open.write(xml);
    report(null);
  }
  const send = writer(context, write, (emergency) => open !== null && outdatesRaised(context.log, emergency));

  function dial(stopped: AbortSignal): Promise<void> {
    let problem = coded("output.takClosed");
    const socket = connect({ ...address, ...credentials }, () => {
      open = socket;
      socket.setTimeout(0);
      socket.setKeepAlive(true, 3 * ANSWER_MS);
      report(null);
      sendStanding(send);
    });
    socket.setTimeout(ANSWER_MS, () => socket.destroy(new UserError("output.noAnswer")));
    // The server sends everybody's positions, which are of no use here.
    socket.resume();
    socket.on("error", (error) => {
      problem = faultOf(error);
    });
    stopped.onabort = () => socket.destroy();
    return new Promise((closed) => socket.on("close", closed)).then(() => {
      open = null;
      if (!stopped.aborted) report(coded("output.takUnlinked", { address: addressText(address), fault: problem }));
    });
  }

  return { send, close: redial(retryMs, dial) };
}
