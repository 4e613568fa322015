import { type ConnectionOptions, connect, type TLSSocket } from "node:tls";
import { addressText } from "../../common/address.ts";
import { coded } from "../../common/coded.ts";
import { faultOf, UserError } from "../../common/errors.ts";
import { redial } from "../../common/redial.ts";
import type { Settings } from "../../settings/settings.ts";
import { type Alert, isEmergency } from "../alerts/alert.ts";
import { cursorOnTarget } from "../alerts/cursor-on-target.ts";
import { readAuthority, readCertificate } from "../relay/broker.ts";
import { ANSWER_MS, type Output, type OutputContext, RETRY_MS } from "./output.ts";
import { UdpOutput } from "./udp.ts";

// What TAK Server's scripts put on every certificate, unless told otherwise.
const USUAL_PASSWORD = "atakatak";

/** Turns alerts into events, and says why when it cannot. */
function writer({ station, report }: OutputContext, write: (xml: string) => void): Output["send"] {
  const unplaced = new Set<string>();
  return (alert: Alert) => {
    const { identity, fix, time } = alert;
    const events = cursorOnTarget(alert, station, isEmergency(alert) && unplaced.delete(identity));
    if (!fix && isEmergency(alert)) unplaced.add(identity);
    if (time === null) report(coded("output.undated"));
    else if (events.length > 0) events.forEach(write);
    else if (isEmergency(alert)) report(coded("output.unplaced"));
  };
}

export function atakByUdp({ cot }: Settings, context: OutputContext): Output | null {
  if (!cot) return null;
  const output = new UdpOutput(cot, context.report);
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

/** Throws if a certificate cannot be read. */
export function takServer(settings: Settings, context: OutputContext): Output | null {
  if (!settings.takServer) return null;
  const address = settings.takServer;
  const { report, standing, retryMs = RETRY_MS } = context;
  const credentials = credentialsOf(settings);
  let open: TLSSocket | null = null;
  const send = writer(context, (xml) => {
    if (!open) return;
    open.write(xml);
    report(null);
  });

  function dial(stopped: AbortSignal): Promise<void> {
    let problem = coded("output.takClosed");
    const socket = connect({ ...address, ...credentials }, () => {
      open = socket;
      socket.setTimeout(0);
      socket.setKeepAlive(true, 3 * ANSWER_MS);
      report(null);
      standing().forEach(send);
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
