import { BchCode } from "../bch.ts";

/** Over all 250 bits (T.018 Appendix B). */
export const SGB_BCH = new BchCode({ length: 250, reach: 6, generator: 0x1c7eb85df3c97n, fieldPolynomial: 0x11d });
