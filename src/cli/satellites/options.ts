import { Option } from "commander";
import { parseStart } from "../scan-options.ts";

/** The flags that say which satellite, and what its counter means. */
export interface OrbitFlags {
  tle?: string;
  satellite?: string;
  counterZero?: number;
}

export const tleOption = (): Option => new Option("--tle <file>", "orbital elements, as two-line sets or an OMM");

export const satelliteOption = (): Option =>
  new Option("--satellite <name>", "its name or catalogue number, where the elements are of several");

export const counterZeroOption = (): Option =>
  new Option("--counter-zero <time>", "sarp: the UTC at which the satellite's counter read 0").argParser(parseStart);
