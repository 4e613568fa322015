// A browser plays nothing until the page has been touched, unless it is the kiosk, which is told that it may.
let context = null;

// Even silence wakes two threads for each buffer. Every page asks for the same, since HDMI takes one stream at a time.
const BUFFER_S = 0.05;

export function audio() {
  context ??= new AudioContext({ latencyHint: BUFFER_S });
  if (context.state !== "running") context.resume().catch(() => {});
  return context;
}

/** A tone that is already sounding at no volume. */
export function voice(type) {
  const oscillator = new OscillatorNode(audio(), { type });
  const volume = new GainNode(context, { gain: 0 });
  oscillator.connect(volume).connect(context.destination);
  oscillator.start();
  return { oscillator, volume };
}

/** Plays pitches in hertz one after another, where 0 is a rest. */
export function play({ pitchesHz, stepS, gain, type }) {
  if (audio().state !== "running") return;
  const { oscillator, volume } = voice(type);
  pitchesHz.forEach((pitchHz, index) => {
    const atS = context.currentTime + index * stepS;
    if (pitchHz > 0) oscillator.frequency.setValueAtTime(pitchHz, atS);
    volume.gain.setValueAtTime(pitchHz > 0 ? gain : 0, atS);
  });
  oscillator.stop(context.currentTime + pitchesHz.length * stepS);
}
