import { encode } from "uqr";

// ISO 18004 asks for a quiet zone four modules wide.
const QUIET_MODULES = 4;

// Status draws its destination's every second.
let last = { text: "", size: 0, path: "" };

function drawn(text: string): typeof last {
  const { size, data } = encode(text, { ecc: "M", border: QUIET_MODULES });
  const path = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return { text, size, path };
}

export function QrCode({ text, label }: { text: string; label: string }) {
  if (text !== last.text) last = drawn(text);
  const { size, path } = last;
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label} shape-rendering="crispEdges">
      <path d={path} />
    </svg>
  );
}
