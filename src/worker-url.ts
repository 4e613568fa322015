/**
 * The address of a Worker, from its path under src/. This file must stay beside main.ts: once compiled,
 * `import.meta.url` is the bundle's, so an address built in a subfolder works from source and fails in the binary.
 */
export function workerUrl(path: `${string}.worker.ts`): string {
  return new URL(path, import.meta.url).href;
}
