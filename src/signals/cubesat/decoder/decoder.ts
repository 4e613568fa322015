import { UserError } from "../../../common/errors.ts";
import type { Chunk, Emit, InSlice, SignalDecoder, Slice } from "../../decoding.ts";
import { bulletinsIn } from "../bulletin/find.ts";
import type { BulletinDetection, PacketDetection } from "../events.ts";
import { Assembler } from "../link/assembler.ts";
import { fragmentOf, routeOf } from "../link/csp.ts";
import { Deframer, type Frame } from "./deframer.ts";
import { AUDIO_RATE_HZ, Discriminator } from "./discriminator.ts";

type Arrival = Omit<InSlice, "type">;

/** I/Q → FM audio → frames → messages → bulletins. A receiver's audio joins at the second step. */
export class CubesatDecoder implements SignalDecoder {
  readonly rejections = { "Reed-Solomon": 0, CSP: 0, CAP: 0 };
  private readonly discriminator: Discriminator | null;
  private readonly deframer: Deframer;
  private readonly assembler = new Assembler<Arrival>((message, arrival) => this.takeMessage(message, arrival));

  constructor(
    input: Slice | { rateHz: number },
    private readonly emit: Emit<PacketDetection | BulletinDetection>,
  ) {
    const isIq = "lowHz" in input;
    this.deframer = new Deframer(isIq ? AUDIO_RATE_HZ : input.rateHz, this.rejections, (frame) =>
      this.takeFrame(frame),
    );
    this.discriminator = isIq ? new Discriminator(input, (audio, startS) => this.deframer.push(audio, startS)) : null;
  }

  push({ samples, startS, afterGap }: Chunk): void {
    if (afterGap) this.drain();
    (this.discriminator ?? this.deframer).push(samples, startS);
    this.assembler.passTime(startS);
  }

  finish(): void {
    this.drain();
    this.assembler.passTime(Infinity);
  }

  private drain(): void {
    this.discriminator?.finish();
    this.deframer.finish();
  }

  private takeFrame({ t, lengthS, packet, corrected }: Frame): void {
    const arrival = { t, offsetHz: null, cn0DbHz: null, ...this.discriminator?.carrierAt(t + lengthS / 2) };
    const route = routeOf(packet);
    this.emit({ type: "packet", ...arrival, hex: packet.toHex(), ...route, corrected });
    const fragment = fragmentOf(packet);
    if (fragment) this.assembler.add(Object.values(route).join(), fragment, arrival);
    else this.rejections.CSP++;
  }

  private takeMessage(message: Uint8Array, arrival: Arrival): void {
    try {
      for (const bulletin of bulletinsIn(message))
        this.emit({ type: "bulletin", ...arrival, ...bulletin, via: "cubesat" });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.rejections.CAP++;
    }
  }
}
