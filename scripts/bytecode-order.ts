// `npm run bytecode-order`: records which functions a watch runs, so that the build can lay them side by side. That
// saves 5 MB of memory, and reads from the card. Functions are known by their syntax, so an old record only saves less.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pageText, scratch, startReceiver, until } from "../test/support/safet.ts";
import { PlayedDongles } from "../test/support/usb-dongle/dongles.ts";

const binary = join(scratch(), "safet");
const record = `${binary}.order`;
if (!Bun.spawnSync([process.execPath, "scripts/build.ts", `--outfile=${binary}`]).success) process.exit(1);
const air = new PlayedDongles();
air.homer();
for (let inS = 3; inS < 200; inS += 5) air.burst({ inS });
const receiver = await startReceiver([], { binary, env: { ...air.env, BUN_BYTECODE_ORDER_OUT: record } });
await until(
  () => ["homer", "burst"].every((type) => receiver.events().some((event) => event.type === type)),
  "a burst",
  200_000,
);
await pageText(receiver, "/");
await receiver.stop();
// Strings, and the functions that did not run, are nine tenths of the record and make little difference.
const lines = readFileSync(record, "utf8").split("\n");
writeFileSync("scripts/bytecode.order", `${lines.filter((line) => /^[vFM]/.test(line)).join("\n")}\n`);
