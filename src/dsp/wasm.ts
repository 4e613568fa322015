import { readFileSync } from "node:fs";

const PAGE_BYTES = 65536;

export function instantiate<Exports>(path: string, imports: Bun.WebAssembly.Imports = {}): Exports {
  return new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), imports).exports as Exports;
}

/** Loads one of our own kernels with memory that never grows again, so that views of it stay valid. */
export function loadKernel<Exports>(path: string, memoryBytes: number): Exports & { memory: WebAssembly.Memory } {
  const kernel = instantiate<Exports & { memory: WebAssembly.Memory }>(path);
  kernel.memory.grow(Math.ceil(memoryBytes / PAGE_BYTES));
  return kernel;
}
