// A browser plays nothing until the page has been touched, unless it is the kiosk, which is told that it may.
let context = null;

// Even silence wakes two threads for each buffer. Every page asks for the same, since HDMI takes one stream at a time.
const BUFFER_S = 0.05;

// Longer than the gaps in an alarm. A phone stays awake, since it might not be let wake behind its lock screen.
const REST_AFTER_MS = 3000;
let mayRest = "kiosk" in document.body.dataset;
let resting = false;
let restTimer;

function rest() {
  resting = mayRest && context.state === "running";
  if (resting) context.suspend();
}

/** Asks for sound, and lets the case's own screen rest again once it has been silent for a while. */
export function wake() {
  context ??= new AudioContext({ latencyHint: BUFFER_S });
  resting = false;
  clearTimeout(restTimer);
  restTimer = setTimeout(rest, REST_AFTER_MS);
  return context.resume().catch(() => {});
}

export const isAudible = () => resting || context?.state === "running";

/** For sound that goes on. */
export function audio() {
  mayRest = false;
  if (resting || context?.state !== "running") wake();
  return context;
}

function silentTone(type) {
  const oscillator = new OscillatorNode(context, { type });
  const volume = new GainNode(context, { gain: 0 });
  oscillator.connect(volume).connect(context.destination);
  oscillator.start();
  return { oscillator, volume };
}

/** A tone that is already sounding at no volume. */
export function voice(type) {
  audio();
  return silentTone(type);
}

/** Plays pitches in hertz one after another, where 0 is a rest. */
export async function play({ pitchesHz, stepS, gain, type }) {
  const [audible, woken] = [isAudible(), wake()];
  if (!audible) return;
  await woken;
  const { oscillator, volume } = silentTone(type);
  pitchesHz.forEach((pitchHz, index) => {
    const atS = context.currentTime + index * stepS;
    if (pitchHz > 0) oscillator.frequency.setValueAtTime(pitchHz, atS);
    volume.gain.setValueAtTime(pitchHz > 0 ? gain : 0, atS);
  });
  oscillator.stop(context.currentTime + pitchesHz.length * stepS);
}
