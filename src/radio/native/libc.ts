import { CString, dlopen, type FFIFunction, type Library, type Pointer } from "bun:ffi";
import { once } from "../../common/once.ts";

export const IS_LINUX = process.platform === "linux";
export const CLOCK_MONOTONIC = IS_LINUX ? 1 : 6;
const RTLD_LAZY = 1;
const RTLD_NOLOAD = IS_LINUX ? 4 : 16;

export const cString = (text: string): Buffer => Buffer.from(`${text}\0`);

/** Binds on first use, so that a program with no driver to call needs none of it. */
export function lazyLibrary<const Calls extends Record<string, FFIFunction>>(
  file: string,
  calls: Calls,
): () => Library<Calls>["symbols"] {
  const library = once(() => dlopen(file, calls));
  return () => library().symbols;
}

export const libc = lazyLibrary(IS_LINUX ? "libc.so.6" : "libSystem.dylib", {
  pipe: { args: ["ptr"], returns: "i32" },
  clock_gettime: { args: ["i32", "ptr"], returns: "i32" },
  free: { args: ["ptr"] },
});

const loader = lazyLibrary(IS_LINUX ? "libdl.so.2" : "libSystem.dylib", {
  dlopen: { args: ["ptr", "i32"], returns: "ptr" },
  dlsym: { args: ["ptr", "ptr"], returns: "ptr" },
  dladdr: { args: ["ptr", "ptr"], returns: "i32" },
});

/** Of a name in a library or, with none given, in the program and what it is linked to. */
export function addressOf(name: string, file?: string, only?: "if loaded"): Pointer | null {
  const handle = loader().dlopen(file ? cString(file) : null, RTLD_LAZY | (only ? RTLD_NOLOAD : 0));
  return handle ? (loader().dlsym(handle, cString(name)) as Pointer | null) : null;
}

/** Where the loader finds a library, which must define `name`. Null if it is not installed. */
export function pathOfLibrary(file: string, name: string, only?: "if loaded"): string | null {
  const address = addressOf(name, file, only);
  const info = new BigUint64Array(4);
  return address && loader().dladdr(address, info) ? new CString(Number(info[0]) as Pointer).toString() : null;
}
