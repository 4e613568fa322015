// The file that the owner of real hardware can send us. It is built from a list of what may go in, never by taking out.

import { cpus, homedir, loadavg, release, totalmem } from "node:os";
import { version } from "../../package.json";
import { systemText } from "../common/system-text.ts";
import { SIGMF_DATA, SIGMF_META, sigmfMetadataText } from "../recording/sigmf-writer.ts";
import type { Settings } from "../settings/settings.ts";
import { publicJson } from "../words/say.ts";
import type { Finding } from "./doctor-checks.ts";
import type { Trial } from "./doctor-trial.ts";

function machine(): object {
  return {
    board: systemText("/proc/device-tree/model").replace("\0", "") || null,
    system: /^PRETTY_NAME="?([^"\n]*)/m.exec(systemText("/etc/os-release"))?.[1] ?? process.platform,
    kernel: release(),
    architecture: process.arch,
    processor: cpus()[0]?.model ?? null,
    cores: cpus().length,
    memoryMegabytes: Math.round(totalmem() / 1e6),
    loadAverages: loadavg(),
  };
}

/** A tar archive of report.json and a SigMF pair for each band of each tuner. */
export function reportArchive(
  { gainDb, ppm, signals, homersHz, extraBeaconRangesHz }: Settings,
  findings: readonly Finding[],
  trials: ReadonlyMap<string, Trial>,
  compress: boolean,
): Promise<Uint8Array> {
  const files: Record<string, string | Uint8Array> = {};
  const radios = [...trials].map(([name, { recordings, radio, ...trial }], index) => {
    const names = [...recordings].map(([band, block]) => {
      const base = `radio-${index + 1}-${band}`;
      const summary = `The ${band} band at a gain of ${block.gainDb} dB`;
      files[base + SIGMF_META] = sigmfMetadataText({ ...block, channels: 2, startUtcMs: null, summary });
      files[base + SIGMF_DATA] = block.bytes;
      return base + SIGMF_META;
    });
    return { ...radio, ...trial, name, recordings: names };
  });
  const report = {
    versions: { safet: version, bun: Bun.version },
    machine: machine(),
    settings: { gainDb, ppm, signals, homersHz, extraBeaconRangesHz },
    // A mistake in the settings may quote a password or a position.
    findings: findings.map((finding) => (finding.topic === "settings" ? { ...finding, detail: undefined } : finding)),
    radios,
  };
  const text = JSON.stringify(JSON.parse(publicJson(report)), null, 2).replaceAll(`${homedir()}/`, "~/");
  return new Bun.Archive({ "report.json": `${text}\n`, ...files }, compress ? { compress: "gzip" } : {}).bytes();
}
