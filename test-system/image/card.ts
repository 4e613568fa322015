import { readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../test/support/private-mounts.ts";
import { scratch } from "../../test/support/safet.ts";

const SECTOR_BYTES = 512;

/** A file that stands for a card with the image written to it, as another computer sees it. With no size, it just fits. */
export async function writeCard(image, sizeBytes) {
  const folder = scratch();
  const path = join(folder, "card.img");
  await run(["sh", "-c", 'xz --decompress --force --stdout "$1" >"$2"', "-", image, path]);
  if (statSync(path).size > sizeBytes) throw new Error(`${image} does not fit on the card.`);
  if (sizeBytes) truncateSync(path, sizeBytes);

  async function partitions() {
    const table = JSON.parse(await run(["sfdisk", "--json", path])).partitiontable;
    return table.partitions.map(({ start, size }) => [start * SECTOR_BYTES, (start + size) * SECTOR_BYTES]);
  }

  const [[bootAtBytes]] = await partitions();
  const copy = (from, to) => run(["mcopy", "-n", "-o", "-i", `${path}@@${bootAtBytes}`, from, to]);
  /** Copies a file off the boot partition, and returns where it is. */
  const take = (name) => copy(`::${name}`, folder).then(() => join(folder, name.split("/").at(-1)));
  return {
    path,
    folder,
    partitions,
    take,
    read: async (name) => readFileSync(await take(name), "utf8"),
    async write(name, content) {
      await Bun.write(join(folder, "new"), content);
      await copy(join(folder, "new"), `::${name}`);
    },
    spoilBootPartition: () =>
      run(["dd", "if=/dev/zero", `of=${path}`, "bs=1M", "count=1", `seek=${bootAtBytes / 2 ** 20}`, "conv=notrunc"]),
    async rootDigest() {
      const [, root] = await partitions();
      const hasher = new Bun.CryptoHasher("sha1");
      const bytes = Bun.file(path).slice(...root);
      for await (const chunk of bytes.stream()) hasher.update(chunk);
      return hasher.digest("hex");
    },
  };
}
