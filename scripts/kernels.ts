// Compiles each AssemblyScript source (*.as.ts) to the .wasm beside it. The .wasm files are committed so that an
// installed package needs no compiler; `--check` proves that they match their sources.
import asc from "assemblyscript/asc";
import { Glob } from "bun";

const checkOnly = process.argv.includes("--check");
const named = process.argv.slice(2).filter((arg) => !arg.startsWith("--"));

for (const source of named.length > 0 ? named : new Glob("src/**/*.as.ts").scanSync()) {
  const target = source.replace(/\.as\.ts$/, ".wasm");
  let built: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(
    [source, "-O3", "--enable", "simd,relaxed-simd", "--runtime", "stub", "--noAssert", "--importMemory", "-o", target],
    {
      writeFile: (_name, contents) => {
        built = contents as Uint8Array;
      },
    },
  );
  if (error) throw new Error(`${source} does not compile:\n${stderr.toString()}`);
  if (!checkOnly) await Bun.write(target, built);
  else if (!Buffer.from(await Bun.file(target).bytes()).equals(built)) {
    throw new Error(`${target} does not match ${source}. Run "npm run kernels".`);
  }
}
