// The text protocol of libiio's server: a command line, then a line with a count, or with a negative errno.

import type { Address } from "../../common/address.ts";
import { UserError } from "../../common/errors.ts";
import { Connection } from "../connection.ts";

// A Pluto describes itself in about 25 kB.
const LONGEST_TEXT_BYTES = 1 << 20;

/** One connection to iiod. Each call must finish before the next begins. */
export class Iiod {
  private readonly connection: Connection;

  constructor(address: Address) {
    this.connection = new Connection(address);
  }

  /** The ID of each device, by its name. */
  async devices(): Promise<Map<string, string>> {
    const tags = (await this.text("PRINT"))?.match(/<device\s[^<>]*>/g) ?? [];
    const value = (tag: string, key: string): string => new RegExp(`\\s${key}=["']([\\w:.-]+)`).exec(tag)?.[1] ?? "";
    return new Map(tags.map((tag) => [value(tag, "name"), value(tag, "id")]));
  }

  /** An attribute such as "iio:device0 INPUT voltage0 hardwaregain"; null if there is none. */
  read(attribute: string): Promise<string | null> {
    return this.text(`READ ${attribute}`);
  }

  /** False if the value is refused. */
  async write(attribute: string, value: string | number): Promise<boolean> {
    const text = `${value}\0`;
    return (await this.ask(`WRITE ${attribute} ${text.length}`, text)) >= 0;
  }

  /** Opens the first two channels, I and Q. False if the device is in use. */
  async openBuffer(device: string, samples: number, count: number): Promise<boolean> {
    await this.ask(`SET ${device} BUFFERS_COUNT ${count}`);
    return (await this.ask(`OPEN ${device} ${samples} 00000003`)) >= 0;
  }

  /** Fills `bytes` as far as the server has samples, and returns that part. */
  async readBuffer(device: string, bytes: Uint8Array): Promise<Uint8Array> {
    this.connection.write(`READBUF ${device} ${bytes.length}\r\n`);
    let at = 0;
    while (at < bytes.length) {
      const end = at + (await this.count());
      if (end === at) break;
      if (end < at || end > bytes.length) throw new UserError("pluto.stopped");
      // The first piece comes with the mask of its channels.
      if (at === 0) await this.connection.line();
      while (at < end) at += (await this.connection.some(end - at)).copy(bytes, at);
    }
    return bytes.subarray(0, at);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async text(command: string): Promise<string | null> {
    const length = await this.ask(command);
    if (length < 0) return null;
    if (length > LONGEST_TEXT_BYTES) throw new UserError("pluto.longAnswer");
    return (await this.connection.exactly(length + 1)).toString().replaceAll("\0", "").trim();
  }

  private ask(command: string, payload = ""): Promise<number> {
    this.connection.write(`${command}\r\n${payload}`);
    return this.count();
  }

  private async count(): Promise<number> {
    const line = (await this.connection.line()) || (await this.connection.line());
    if (!/^-?\d{1,10}$/.test(line)) throw new UserError("pluto.notIiod");
    return Number(line);
  }
}
