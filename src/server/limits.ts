/** What the server refuses to go beyond. docs/interface.md states each. */
export const LIMITS = {
  bodyBytes: 64 * 1024,
  /** Events in one answer of /api/events, which is sent in pieces. */
  pageEvents: 100_000,
  pastedMessages: 50,
  /** The kiosk has this many to itself, so that phones can never crowd it out. */
  streams: 64,
  streamsPerPhone: 16,
  downloads: 8,
  downloadsPerPhone: 4,
  listeners: 16,
  listenersPerPhone: 2,
  /** An uploaded recording, with its sidecar. */
  recordingBytes: 1e9,
  /** Different things listed from it. */
  findings: 100,
  bandRecordingS: 60,
  pinGuessesPerPhone: 5,
  /** From all phones together, since a phone can change its address. */
  pinGuesses: 20,
  pinLockoutS: 300,
  /** For all the networks beyond the hotspot together, where someone may go on guessing for months. */
  farPinLockoutS: 3600,
  keyGuesses: 200,
  unlockedS: 3600,
  /** A screen that watches from afar is not asked each hour. */
  lookingS: 30 * 86_400,
} as const;
