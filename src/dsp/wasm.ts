import { readFileSync } from "node:fs";

const PAGE_BYTES = 65536;
// Buffers are staggered by a few cache lines, so that their equal offsets do not compete for one set of the cache.
const STAGGER_FLOATS = 80;

const modules = new Map<string, WebAssembly.Module>();

export function instantiate<Exports>(path: string, imports: Bun.WebAssembly.Imports = {}): Exports {
  const module = modules.getOrInsertComputed(path, () => new WebAssembly.Module(readFileSync(path)));
  return new WebAssembly.Instance(module, imports).exports as Exports;
}

/**
 * Memory for our own kernels. It never grows, so that views of it stay valid. Have few and keep them small: past eight
 * in a process every access is checked, which costs a third more, and the collector counts even untouched pages as live.
 */
export class Workspace {
  readonly floats: Float32Array;
  readonly words: Int16Array;
  readonly octets: Uint8Array;
  private readonly memory: WebAssembly.Memory;
  private usedFloats = 0;

  constructor(bytes: number) {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    this.floats = new Float32Array(this.memory.buffer);
    this.words = new Int16Array(this.memory.buffer);
    this.octets = new Uint8Array(this.memory.buffer);
  }

  load<Exports>(path: string): Exports & { memory: WebAssembly.Memory } {
    return instantiate(path, { env: { memory: this.memory } });
  }

  /** Room that is never given back. Returns its place in `floats`. */
  reserve(floats: number): number {
    const at = this.usedFloats;
    if (at + floats > this.floats.length) throw new RangeError("The kernels' memory is full");
    this.usedFloats += 16 * Math.ceil(floats / 16) + STAGGER_FLOATS;
    return at;
  }

  allocate(floats: number): Float32Array {
    return new Float32Array(this.memory.buffer, 4 * this.reserve(floats), floats);
  }
}

/** The one that a thread's kernels share. */
export const workspace = new Workspace(5_500_000);
