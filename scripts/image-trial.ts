// `npm run image-trial [-- IMAGE]`: boots the image in an emulator. It takes minutes, so neither `npm test` nor CI does.
import { resolve } from "node:path";
import { version } from "../package.json";

const image = resolve(process.argv[2] ?? `dist/safet_${version}.img.xz`);
if (!(await Bun.file(image).exists())) {
  console.error(`There is no ${image}. Make it with npm run image.`);
  process.exit(1);
}
const trials = ["card", "cue"].map((name) => `./test-system/image/${name}.trial.ts`);
const { exitCode } = Bun.spawnSync([process.execPath, "test", ...trials], {
  stdio: ["ignore", "inherit", "inherit"],
  // A missing tool fails the trial, and never skips it.
  env: { ...process.env, SAFET_IMAGE: image, CI: "true" },
});
process.exit(exitCode ?? 1);
