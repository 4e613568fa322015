import { createSocket, type Socket } from "node:dgram";
import { isIPv6 } from "node:net";
import { type Address, addressText } from "../../common/address.ts";
import { type Coded, coded } from "../../common/coded.ts";
import { faultOf } from "../../common/errors.ts";

// Multicast and the broadcast to all, which name no network.
const TO_ANYONE = /^(22[4-9]|23\d)(\.\d+){3}$|^255\.255\.255\.255$/;

/** Datagrams to one configured address. It never waits and never throws: `onResult` hears of failures. */
export class UdpOutput {
  private readonly sockets = new Map<string | null, Socket>();

  constructor(
    private readonly address: Address,
    private readonly onResult: (problem: Coded | null) => void,
    /** The station's own address on its hotspot, while that is up. */
    private readonly hotspotAddress: () => string | null = () => null,
  ) {}

  /** Linux sends to anyone by the default route, which never leads to the hotspot, or else from the address that is bound. */
  send(text: string): void {
    const { host, port } = this.address;
    const onHotspot = TO_ANYONE.test(host) ? this.hotspotAddress() : null;
    if (onHotspot) this.socketAt(null).send(text, port, host, () => {});
    this.socketAt(onHotspot).send(text, port, host, (error) => this.report(error));
  }

  close(): void {
    for (const socket of this.sockets.values()) socket.close();
  }

  private socketAt(ownAddress: string | null): Socket {
    return this.sockets.getOrInsertComputed(ownAddress, () => {
      const socket = createSocket(isIPv6(this.address.host) ? "udp6" : "udp4");
      socket.on("error", (error) => this.report(error));
      // Plotters and ATAK are often fed by broadcast.
      return socket.bind(0, ownAddress ?? undefined, () => socket.setBroadcast(true));
    });
  }

  private report(error: Error | null): void {
    this.onResult(error ? coded("output.unsent", { address: addressText(this.address), fault: faultOf(error) }) : null);
  }
}
