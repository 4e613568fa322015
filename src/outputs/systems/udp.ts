import { createSocket, type Socket } from "node:dgram";
import { isIPv6 } from "node:net";
import { type Address, addressText } from "../../common/address.ts";
import { type Coded, coded } from "../../common/coded.ts";
import { faultOf } from "../../common/errors.ts";

/** Datagrams to one configured address. It never waits and never throws: `onResult` hears of failures. */
export class UdpOutput {
  private readonly socket: Socket;

  constructor(
    private readonly address: Address,
    private readonly onResult: (problem: Coded | null) => void,
  ) {
    this.socket = createSocket(isIPv6(address.host) ? "udp6" : "udp4");
    this.socket.on("error", (error) => this.report(error));
    // Plotters and ATAK are often fed by broadcast.
    this.socket.on("listening", () => this.socket.setBroadcast(true));
  }

  send(text: string): void {
    this.socket.send(text, this.address.port, this.address.host, (error) => this.report(error));
  }

  close(): void {
    this.socket.close();
  }

  private report(error: Error | null): void {
    this.onResult(error ? coded("output.unsent", { address: addressText(this.address), fault: faultOf(error) }) : null);
  }
}
