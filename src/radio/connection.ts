import { connect, type Socket } from "node:net";
import type { Address } from "../common/address.ts";
import { type Coded, coded } from "../common/coded.ts";
import { codeOf, faultOf, UserError } from "../common/errors.ts";

// Short enough that a radio which never answers is reported within 3 s.
const ANSWER_WITHIN_MS = 2000;
const LONGEST_LINE = 256;

/** A TCP connection for one reader, whose every read fails in a few words if the peer is gone or silent. */
export class Connection {
  private readonly socket: Socket;
  private readonly pieces: Buffer[] = [];
  private failure: Error | null = null;
  private wake = (): void => {};

  constructor(address: Address) {
    this.socket = connect({ ...address, noDelay: true })
      .on("data", (piece: Buffer) => {
        this.pieces.push(piece);
        this.wake();
      })
      .on("error", (error) => this.fail(coded("link.cause", { errno: codeOf(error) ?? "", other: faultOf(error) })))
      .on("close", () => this.fail(coded("link.closed")));
  }

  write(bytes: Uint8Array | string): void {
    if (!this.failure) this.socket.write(bytes);
  }

  /** Whatever has come, up to a limit. */
  async some(mostBytes = Infinity): Promise<Buffer> {
    if (this.pieces.length === 0 && !this.failure) {
      const timer = setTimeout(() => this.fail(coded("link.silent")), ANSWER_WITHIN_MS);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      clearTimeout(timer);
    }
    const piece = this.pieces.shift();
    if (!piece) throw this.failure;
    if (piece.length > mostBytes) this.pieces.unshift(piece.subarray(mostBytes));
    return piece.subarray(0, mostBytes);
  }

  async exactly(length: number): Promise<Buffer> {
    const whole = Buffer.allocUnsafe(length);
    for (let at = 0; at < length; ) at += (await this.some(length - at)).copy(whole, at);
    return whole;
  }

  async line(): Promise<string> {
    let line = "";
    while (!line.endsWith("\n") && line.length < LONGEST_LINE) line += (await this.some(1)).toString("latin1");
    return line.trim();
  }

  /** Sends what is still queued, if the peer takes it at once. */
  async close(): Promise<void> {
    if (!this.failure) await Promise.race([new Promise<void>((sent) => this.socket.end(sent)), Bun.sleep(100)]);
    this.socket.destroy();
  }

  private fail(cause: Coded): void {
    this.failure ??= new UserError(cause);
    this.wake();
  }
}
