import { systemText } from "../../common/system-text.ts";

// Where a desktop mounts removable disks, and where the appliance's own udev rule does.
const REMOVABLE = /^\/(run\/)?media\/./;
const NO_DISK = ["autofs", "iso9660", "squashfs"];

/** The folders at which USB sticks are mounted, last plugged in first. */
export function mountedSticks(): string[] {
  const mounts = systemText("/proc/self/mounts")
    .split("\n")
    .map((line) => line.split(" "));
  return (
    mounts
      .filter(([, folder = "", type]) => REMOVABLE.test(folder) && !NO_DISK.includes(type))
      // A read-only root keeps its layers there, and the service sees that folder itself as a mount.
      .filter(([, folder]) => !/^\/media\/root-r[ow]|^\/run\/media\/safet$/.test(folder))
      .map(([, folder]) =>
        folder.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8))),
      )
      .reverse()
  );
}
