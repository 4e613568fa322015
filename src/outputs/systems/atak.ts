import { type ConnectionOptions, connect, type TLSSocket } from "node:tls";
import { type Address, addressText } from "../../common/address.ts";
import { redial } from "../../common/redial.ts";
import { errorWords } from "../../words/say.ts";
import { type Alert, isEmergency } from "../alerts/alert.ts";
import { cursorOnTarget } from "../alerts/cursor-on-target.ts";
import { readAuthority, readCertificate } from "../relay/broker.ts";
import { ANSWER_MS, type Output, type OutputContext, RETRY_MS } from "./output.ts";
import { UdpOutput } from "./udp.ts";

export interface TakServerSettings {
  address: Address;
  caPath: string | null;
  /** This case's certificate and key: PKCS #12, or both in one PEM file. */
  certificatePath: string | null;
  password: string | null;
}

// What TAK Server's scripts put on every certificate, unless told otherwise.
const USUAL_PASSWORD = "atakatak";

/** Turns alerts into events, and says why when it cannot. */
function writer({ station, report }: OutputContext, write: (xml: string) => void): Output["send"] {
  const unplaced = new Set<string>();
  return (alert: Alert) => {
    const { identity, fix, time } = alert;
    const events = cursorOnTarget(alert, station, isEmergency(alert) && unplaced.delete(identity));
    if (!fix && isEmergency(alert)) unplaced.add(identity);
    if (time === null) report("nothing is sent until the time is set");
    else if (events.length > 0) events.forEach(write);
    else if (isEmergency(alert)) report("a distress with no position is not sent until this case knows its own");
  };
}

export function atakByUdp(address: Address, context: OutputContext): Output {
  const output = new UdpOutput(address, context.report);
  return { send: writer(context, (xml) => output.send(xml)), close: () => output.close() };
}

function credentialsOf({ caPath, certificatePath, password }: TakServerSettings): ConnectionOptions {
  const own = certificatePath ? readCertificate(certificatePath) : null;
  return {
    passphrase: password ?? USUAL_PASSWORD,
    ...(own && (own.includes("-----BEGIN") ? { cert: own, key: own } : { pfx: own })),
    // A TAK Server's certificate seldom bears the name that it is reached by, so its team's own authority is enough.
    ...(caPath && { ca: readAuthority(caPath), checkServerIdentity: () => undefined }),
  };
}

/** Throws if a certificate cannot be read. */
export function takServer(settings: TakServerSettings, context: OutputContext): Output {
  const { report, standing, retryMs = RETRY_MS } = context;
  const credentials = credentialsOf(settings);
  let open: TLSSocket | null = null;
  const send = writer(context, (xml) => {
    if (!open) return;
    open.write(xml);
    report(null);
  });

  function dial(stopped: AbortSignal): Promise<void> {
    let problem = "it closed the link. Check this case's certificate";
    const socket = connect({ ...settings.address, ...credentials }, () => {
      open = socket;
      socket.setTimeout(0);
      socket.setKeepAlive(true, 3 * ANSWER_MS);
      report(null);
      standing().forEach(send);
    });
    socket.setTimeout(ANSWER_MS, () => socket.destroy(new Error("no answer")));
    // The server sends everybody's positions, which are of no use here.
    socket.resume();
    socket.on("error", (error) => {
      problem = errorWords(error);
    });
    stopped.onabort = () => socket.destroy();
    return new Promise((closed) => socket.on("close", closed)).then(() => {
      open = null;
      if (!stopped.aborted) report(`no link to ${addressText(settings.address)} (${problem})`);
    });
  }

  return { send, close: redial(retryMs, dial) };
}
