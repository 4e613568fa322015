import { cc, type FFIFunction, type Library } from "bun:ffi";
import { closeSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { once } from "../../common/once.ts";
import { cString, IS_LINUX, lazyLibrary } from "./libc.ts";

const linux = lazyLibrary("libc.so.6", { memfd_create: { args: ["ptr", "u32"], returns: "i32" } });

/** The compiler wants a path, and the service may have no disk that it can write to. */
function fileOf(source: string): { path: string } & Disposable {
  if (IS_LINUX) {
    const fd = linux().memfd_create(cString("source.c"), 0);
    writeFileSync(fd, source);
    return { path: `/proc/self/fd/${fd}`, [Symbol.dispose]: () => closeSync(fd) };
  }
  const folder = mkdtempSync(join(tmpdir(), "safet-"));
  writeFileSync(join(folder, "source.c"), source);
  return { path: join(folder, "source.c"), [Symbol.dispose]: () => rmSync(folder, { recursive: true }) };
}

/** Compiles C on first use, with Bun's own compiler. It may use no header and no library. */
export function lazyC<const Calls extends Record<string, FFIFunction>>(
  source: string,
  symbols: Calls,
): () => Library<Calls>["symbols"] {
  const library = once(() => {
    using file = fileOf(source);
    return cc({ source: file.path, flags: ["-nostdlib"], symbols });
  });
  return () => library().symbols;
}
