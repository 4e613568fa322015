// What a command or a page costs, in figures that other work on the machine does not stretch.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../test/support/safet.ts";

export interface Cost {
  processorS: number;
  peakMb: number;
}

export const TIME = "/usr/bin/time";

/** Through GNU time, since the kernel's account of a child includes the size of its parent. */
export async function commandCost(binary: string, args: string[]): Promise<Cost> {
  const cwd = scratch();
  const child = Bun.spawn([TIME, "-o", "cost", "-f", "%U %S %M", binary, ...args], {
    cwd,
    env: { XDG_DATA_HOME: cwd, XDG_CONFIG_HOME: cwd },
    stdout: "ignore",
    stderr: "pipe",
  });
  const [said, code] = await Promise.all([child.stderr.text(), child.exited]);
  if (code !== 0) throw new Error(`safet ${args.join(" ")}: ${said}`);
  const [userS, systemS, peakKb] = readFileSync(join(cwd, "cost"), "utf8").split(" ").map(Number);
  return { processorS: userS + systemS, peakMb: peakKb / 1024 };
}

/** The time is that of the thread which serves pages, and the memory the whole receiver's. */
export function receiverCost(pid: number): Cost {
  return {
    processorS: Number(readFileSync(`/proc/${pid}/task/${pid}/schedstat`, "utf8").split(" ")[0]) / 1e9,
    peakMb: Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024,
  };
}

/** Gives the answer's length in bytes. */
export async function drain(url: string, signal?: AbortSignal): Promise<number> {
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(`${url} gave ${response.status}`);
  let bytes = 0;
  for await (const piece of response.body) bytes += piece.length;
  return bytes;
}

export async function pageCost({ url, child: { pid } }, path: string): Promise<Cost> {
  // Starts the peak afresh (proc(5)).
  writeFileSync(`/proc/${pid}/clear_refs`, "5");
  const before = receiverCost(pid);
  await drain(url + path);
  const { processorS, peakMb } = receiverCost(pid);
  return { processorS: processorS - before.processorS, peakMb };
}
