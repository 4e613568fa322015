// The compiled program, over the real librtlsdr and the played dongle. It needs 5 GB of disk.
import { rmSync } from "node:fs";
import { printTable, verdict } from "./support/report.ts";

const EVENTS = 1_000_000;
const MOST_MB = 200;

export async function run(): Promise<void> {
  const { backUpBesideReceiver } = await import("../test/support/long-log.ts");
  const { folder, command, page, restores, sent, heard, logMb, backupMb } = await backUpBesideReceiver(EVENTS);
  rmSync(folder, { recursive: true });
  const tasks = {
    "`safet backup`": command,
    "Download from the page (the receiver's own memory)": page,
    "`safet restore` of the first": restores[0],
    "`safet restore` of the second": restores[1],
  };
  printTable(
    `A log of 1,000,000 events (${logMb.toFixed(0)} MB), and its backup (${backupMb.toFixed(0)} MB)`,
    ["Task", "Elapsed, s", "Peak, MB", `Whole, and under ${MOST_MB} MB`],
    Object.entries(tasks).map(([task, { seconds, peakMb, whole = true }]) => [
      task,
      seconds.toFixed(0),
      peakMb.toFixed(0),
      verdict(whole && peakMb < MOST_MB),
    ]),
  );
  console.log(`\nBursts heard during the backups: ${heard} of ${sent}, ${verdict(heard === sent)}`);
}
