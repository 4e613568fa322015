// `npm run bench [-- NAME... --full]`: runs each bench/NAME.bench.ts, which exports `run(options)`.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Glob } from "bun";

const { values, positionals } = parseArgs({ options: { full: { type: "boolean" } }, allowPositionals: true });
const HEADLINE = "speed";
const found = [...new Glob("*.bench.ts").scanSync(import.meta.dir)].map((file) => file.split(".")[0]).sort();
const known = [...new Set([HEADLINE, ...found])];
const unknown = positionals.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No benchmark is called ${unknown.join(", ")}. Choose from: ${known.join(", ")}.`);
  process.exit(2);
}
if (
  !process.env.SAFET_BINARY &&
  !Bun.spawnSync([process.execPath, "scripts/build.ts"], { stderr: "inherit" }).success
) {
  process.exit(1);
}
const binary = process.env.SAFET_BINARY ?? resolve("dist/safet");
// The tests' helpers read this as they load.
process.env.SAFET_BINARY = binary;
for (const name of positionals.length > 0 ? positionals : known) {
  console.log(`\n## ${name}`);
  const { run } = await import(`./${name}.bench.ts`);
  await run({ full: values.full ?? false, binary });
}
