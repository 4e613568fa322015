// The server sends "RTL0", its tuner type and its count of gains, then raw cu8. It answers no command.

import { type Address, addressText } from "../common/address.ts";
import { type Coded, coded } from "../common/coded.ts";
import { faultOf, UserError } from "../common/errors.ts";
import { Connection } from "./connection.ts";
import { fullGainDb, type Radio, type RadioContext, type RadioSink, type Tuner } from "./radio.ts";
import { tunerChip } from "./rtlsdr/tuner-chips.ts";
import { centerOf, planTunings, reachOf } from "./tuning-plan.ts";

const COMMANDS = { frequency: 1, rate: 2, manualGain: 3, gain: 4, ppm: 5, agc: 8, biasTee: 14 };
const HEADER_BYTES = 12;
const CONFIRM_EVERY_S = 5;

export class RtlTcp implements Radio {
  private connection: Connection | null = null;

  constructor(
    private readonly address: Address,
    private readonly context: RadioContext,
  ) {}

  async open(sink: RadioSink): Promise<Tuner> {
    const { settings, bands } = this.context;
    const connection = new Connection(this.address);
    this.connection = connection;
    const header = await connection.exactly(HEADER_BYTES).catch((error) => {
      throw new UserError(this.complaint(error));
    });
    if (header.toString("latin1", 0, 4) !== "RTL0") {
      throw new UserError("radio.notRtlTcp", { place: addressText(this.address) });
    }
    const { name, gainsDb, rangesHz } = tunerChip(header.readUInt32BE(4));
    const reach = reachOf(name, bands, rangesHz);
    const plan = planTunings(bands);
    let tuned = { centerHz: centerOf(plan, bands[0]), gainDb: fullGainDb(gainsDb, settings.gainDb) };
    const setUp = (): void => {
      this.send("frequency", tuned.centerHz);
      this.send("rate", plan.rateHz);
      // Sending a default would cancel the server's own -P and -T.
      if (settings.ppm) this.send("ppm", settings.ppm);
      if (settings.biasTee) this.send("biasTee", 1);
      this.send("agc", 0);
      this.send("manualGain", 1);
      this.send("gain", 10 * tuned.gainDb);
    };
    let confirmations = 0;
    setUp();
    this.relay(connection, sink).catch((error) => sink.lost(this.complaint(error)));
    return {
      kind: "tuner",
      description: coded("radio.rtlTcp", { place: addressText(this.address), chip: name }),
      ...reach,
      format: "cu8",
      gainsDb,
      fullGainDb: tuned.gainDb,
      remote: true,
      plan,
      tune: (centerHz, gainDb) => {
        if (gainDb !== tuned.gainDb) this.send("gain", 10 * gainDb);
        if (centerHz !== tuned.centerHz) this.send("frequency", centerHz);
        tuned = { centerHz, gainDb };
      },
      // The server ignores an order that fails, and stays where it was.
      confirm: () => {
        // A failed change of rate leaves it far off tune. That order breaks the stream, so it is sent ever more rarely.
        if (Number.isInteger(Math.log2(++confirmations))) return setUp();
        this.send("frequency", tuned.centerHz);
        this.send("gain", 10 * tuned.gainDb);
      },
      confirmEveryS: CONFIRM_EVERY_S,
    };
  }

  async close(): Promise<void> {
    if (this.context.settings.biasTee) this.send("biasTee", 0);
    await this.connection?.close();
    this.connection = null;
  }

  private complaint(error: unknown): Coded {
    return coded("radio.rtlTcpSilent", { place: addressText(this.address), cause: faultOf(error) });
  }

  private async relay(connection: Connection, sink: RadioSink): Promise<never> {
    for (;;) sink.stream(await connection.some());
  }

  private send(command: keyof typeof COMMANDS, value: number): void {
    const bytes = Buffer.alloc(5, COMMANDS[command]);
    bytes.writeUInt32BE(Math.round(value) >>> 0, 1);
    this.connection?.write(bytes);
  }
}
