// Plays the hunted channel. Over plain HTTP there is no AudioWorklet, so short buffers are set end to end.
import { audio } from "./sound.js";

// Enough for the hotspot's jitter. What arrives with more than the most already waiting is dropped, to stay live.
const LEAD_S = { least: 0.15, most: 0.35 };
const RETRY_MS = 1000;

const button = document.getElementById("listen");
const path = `/hunt/sound?${new URLSearchParams({ target: document.getElementById("meter").dataset.target })}`;
let listening = null;

/** A browser would resample each buffer by itself, and click between them. */
function resampler(step) {
  let [last, at] = [0, 0];
  return (samples) => {
    const out = [];
    for (; at < samples.length; at += step) {
      const index = Math.floor(at);
      const before = index > 0 ? samples[index - 1] : last;
      out.push((before + (at - index) * (samples[index] - before)) / 32_768);
    }
    at -= samples.length;
    last = samples.at(-1) ?? last;
    return Float32Array.from(out);
  };
}

async function play(signal) {
  const context = audio();
  const { sampleRate } = context;
  const response = await fetch(path, { signal });
  if (!response.ok) {
    document.querySelector("#hold .said").textContent = await response.text();
    return;
  }
  const resample = resampler(Number(response.headers.get("x-sample-rate")) / sampleRate);
  const reader = response.body.getReader();
  let oddByte = [];
  let nextFrame = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const bytes = Uint8Array.from([...oddByte, ...piece.value]);
    oddByte = bytes.slice(bytes.length & ~1);
    const samples = resample(new Int16Array(bytes.buffer, 0, bytes.length >> 1));
    const nowFrame = Math.round(context.currentTime * sampleRate);
    if (nextFrame < nowFrame) nextFrame = nowFrame + Math.round(LEAD_S.least * sampleRate);
    const length = Math.min(samples.length, nowFrame + Math.round(LEAD_S.most * sampleRate) - nextFrame);
    if (length <= 0) continue;
    const buffer = new AudioBuffer({ length, sampleRate });
    buffer.copyToChannel(samples.subarray(-length), 0);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(nextFrame / sampleRate);
    nextFrame += length;
  }
}

async function keepPlaying({ signal }) {
  while (!signal.aborted) {
    // The page says by itself that its server is lost.
    await play(signal).catch(() => {});
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

function listen(wanted) {
  listening?.abort();
  listening = wanted ? new AbortController() : null;
  button.ariaPressed = String(wanted);
  if (listening) keepPlaying(listening);
}

button.addEventListener("click", () => listen(listening === null));
addEventListener("pagehide", () => listen(false));
