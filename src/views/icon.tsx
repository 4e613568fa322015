const RING = "M12 2.5a9.5 9.5 0 1 0 .01 0z";

// A Pi has no symbol font, so each symbol is a stroked path on a 24-unit square.
const PATHS = {
  distress: "M12 3 2 21h20zM12 10v5M12 18v.1",
  cancellation: `${RING}M5.5 5.5l13 13`,
  test: "M8.5 3h7M10 3v7l-6 11h16l-6-11V3M7 16h10",
  "self-test": "M20 12a8 8 0 1 1-2.6-5.9M18 2v5h-5",
  system: "M12 11v10M8 21h8M12 9v.1M7.5 13a6 6 0 1 1 9 0",
  waves:
    "M12 11.5v1M8.2 8a5.5 5.5 0 0 0 0 8M15.8 8a5.5 5.5 0 0 1 0 8M5 4.5a10.5 10.5 0 0 0 0 15M19 4.5a10.5 10.5 0 0 1 0 15",
  stopped: `${RING}M9 9h6v6H9zM11 11h2v2h-2z`,
  quiet: `${RING}M7.5 12h9`,
  unknown: `${RING}M9 9.5a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1-1.5 2M12 17.5v.1`,
  good: "M4 13l5 5L20 6",
  bad: "M5 5l14 14M19 5 5 19",
  warning: "M8 2.5h8L21.5 8v8L16 21.5H8L2.5 16V8zM12 7v6M12 17v.1",
  bell: "M4 18h16l-2-3v-5a6 6 0 0 0-12 0v5zM10 21.5h4",
  muted: "M3 9h4l5-5v16l-5-5H3zM16 9l6 6M22 9l-6 6",
  sound: "M3 9h4l5-5v16l-5-5H3zM16 9a4 4 0 0 1 0 6M19 6a8.5 8.5 0 0 1 0 12",
  rising: "M12 21V4M5 11l7-7 7 7",
  falling: "M12 3v17M5 13l7 7 7-7",
  map: "M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14",
  hunt: "M12 5a7 7 0 1 0 .01 0zM12 1.5V8M12 16v6.5M1.5 12H8M16 12h6.5",
  history: `${RING}M12 7v5l3.5 2.5`,
  more: "M4 6h16M4 12h16M4 18h16",
  theme: `${RING}M12 3v18M15 4v16M18 6v12`,
  phone: "M7 2.5h10v19H7zM11 18h2",
  settings: "M3 7h10M19 7h2M16 4v6M3 17h2M11 17h10M8 14v6",
  paste: "M8 5H5v16.5h14V5h-3M8 2.5h8V7H8zM9 12h6M9 16h6",
  record: "M5 2.5h9l5 5v14H5zM9 12h6M9 16h6",
  health: "M2 12h5l3-8 4 16 3-8h5",
  download: "M12 3v12M7 11l5 5 5-5M4 21h16",
  print: "M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z",
  play: "M7 4l13 8-13 8z",
  join: "M9 15l6-6M11 6l1.5-1.5a5 5 0 0 1 7 7L18 13M13 18l-1.5 1.5a5 5 0 0 1-7-7L6 11",
  flag: "M5 22V3M5 4h14l-3.5 5 3.5 5H5",
  next: "M9 5l7 7-7 7",
};

export type IconName = keyof typeof PATHS;

/** A signal's state has the same symbol on a tile and in a row. */
export const STATE_ICONS = {
  present: "waves",
  radiating: "waves",
  ceased: "stopped",
  silent: "stopped",
  "not heard": "quiet",
  "never heard": "quiet",
  unknown: "unknown",
} as const;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
