import type { DongleSpec } from "../spec.ts";
import type { DongleInfo } from "./probe.ts";

/**
 * Which dongles are ours already. The driver numbers them afresh when one is unplugged, and many share the
 * serial 00000001, so neither names a dongle for sure.
 */
export class DongleClaims {
  private readonly claims = new Map<object, DongleInfo & { indexHolds: boolean }>();
  private countSeen = 0;

  /** The dongles that are worth trying for a spec, likeliest first. */
  candidates(spec: DongleSpec, dongles: readonly DongleInfo[], formerSerial: string | null): DongleInfo[] {
    const claims = [...this.claims.values()];
    if (dongles.length < this.countSeen) for (const claim of claims) claim.indexHolds = false;
    this.countSeen = dongles.length;
    if (dongles.length <= claims.length) return [];
    const isUnique = (serial: string): boolean => dongles.filter((each) => each.serial === serial).length === 1;
    const isOurs = ({ index, serial }: DongleInfo): boolean =>
      claims.some((claim) =>
        serial && isUnique(serial) ? claim.serial === serial : claim.indexHolds && claim.index === index,
      );
    const isAsked = ({ index, serial }: DongleInfo): boolean =>
      spec.serial === null
        ? spec.index === null || index === spec.index || serial === formerSerial
        : // Without permission a serial cannot be read, and trying the dongle says so.
          serial.toLowerCase() === spec.serial.toLowerCase() || serial === "";
    const doubt = ({ index, serial }: DongleInfo): number =>
      2 * Number(claims.some((claim) => claim.index === index)) + Number(serial !== formerSerial);
    return dongles.filter((each) => isAsked(each) && !isOurs(each)).sort((a, b) => doubt(a) - doubt(b));
  }

  claim(holder: object, dongle: DongleInfo): void {
    this.claims.set(holder, { ...dongle, indexHolds: true });
  }

  release(holder: object): void {
    this.claims.delete(holder);
  }
}
