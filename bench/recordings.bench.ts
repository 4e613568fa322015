// What it costs live reception to record a band, download it, upload it and scan it, over the played dongle.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { printTable, verdict } from "./support/report.ts";

const BURST_EVERY_S = 5;
const PIECE_BYTES = 512 * 1024;

export async function run(): Promise<void> {
  const { PlayedDongles } = await import("../test/support/usb-dongle/dongles.ts");
  const { scratch, startReceiver, until } = await import("../test/support/safet.ts");
  const air = new PlayedDongles();
  air.homer({ cn0DbHz: 48 });
  await using receiver = await startReceiver([], air);
  const { url } = receiver;
  const post = (path, form) => fetch(url + path, { method: "POST", body: new URLSearchParams(form) });
  const shown = (pattern) =>
    until(
      async () => pattern.exec(await Bun.sleep(500).then(async () => (await fetch(`${url}/recordings`)).text())),
      String(pattern),
      600_000,
    );
  const residentMb = () =>
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${receiver.child.pid}/status`, "utf8"))[1]) * 0.001024;
  const lost = async () => (await receiver.status()).radios[0].droppedSamples;
  const heard = () => receiver.events().filter(({ type }) => type === "burst").length;
  const rows = [];

  async function phase(name, work) {
    const before = { lost: await lost(), heard: heard(), atMs: performance.now() };
    let [sent, peakMb] = [0, 0];
    const send = () => air.burst({ cn0DbHz: 48 }) && sent++;
    send();
    const timers = [
      setInterval(send, 1000 * BURST_EVERY_S),
      setInterval(() => {
        peakMb = Math.max(peakMb, residentMb());
      }, 50),
    ];
    const result = await work();
    const spentS = (performance.now() - before.atMs) / 1000;
    timers.forEach(clearInterval);
    await Bun.sleep(3000);
    const samples = (await lost()) - before.lost;
    const bursts = `${heard() - before.heard} of ${sent}`;
    rows.push([name, spentS.toFixed(0), samples, bursts, peakMb.toFixed(0), verdict(samples === 0)]);
    return result;
  }

  await until(() => receiver.events().some(({ type }) => type === "homer"), "the homer");
  await phase("Only listening", () => Bun.sleep(30_000));
  const [link] = await phase("Recording 406 MHz", async () => {
    await post("/recordings/band", { band: "406" });
    return shown(/\/recordings\/band\/safet[^"]+/);
  });
  const path = join(scratch(), "x.sigmf");
  await phase("Downloading it", async () => Bun.write(path, await (await fetch(url + link)).blob()));
  const file = Bun.file(path);
  await phase(`Uploading its ${(file.size / 1e6).toFixed(0)} MB`, async () => {
    for (let offset = 0; offset < file.size; offset += PIECE_BYTES) {
      const query = new URLSearchParams({ upload: 1, size: file.size, name: "x.sigmf", offset });
      const body = await file.slice(offset, offset + PIECE_BYTES).bytes();
      await fetch(`${url}/recordings/upload?${query}`, { method: "PUT", body });
    }
  });
  const [found] = await phase("Scanning it", async () => {
    await post("/recordings/scan", { upload: 1 });
    return shown(/Found [^<]*/);
  });
  await phase("Scanning its whole width", async () => {
    await post("/recordings/scan", { upload: 1, center: "none" });
    await Bun.sleep(30_000);
    await post("/recordings/scan/stop", {});
  });
  printTable(
    "Reception meanwhile",
    ["While", "Seconds", "Samples lost", "Live bursts", "Receiver's peak, MB", "None lost"],
    rows,
  );
  console.log(`\n${(await shown(/Recorded \d[^<]*/))[0]} ${found}`);
}
