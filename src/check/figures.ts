/** One measured quantity. The true value is within `uncertainty` of it 95 % of the time. */
export interface Figure {
  value: number;
  uncertainty: number;
  /** Why it can only be indicative, where that is so. */
  doubt?: string;
}

/** By name, such as `bitRate` or `carrierMs`. */
export type Figures = Record<string, Figure>;

/** Evenly spaced values: the nth lies at `start + n × step`. */
export interface Series {
  start: number;
  step: number;
  values: number[];
}

export interface BurstPlots {
  /** Radians against milliseconds from the burst's start. */
  phase: Series;
  /** Decibels below the peak against hertz from the carrier. */
  spectrum: Series;
}
