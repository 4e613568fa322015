import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./needs.ts";

/** `npm test` names the compiled binary. A bare `bun test` runs the sources. */
export const SAFET = process.env.SAFET_BINARY
  ? [process.env.SAFET_BINARY]
  : [process.execPath, `--tsconfig-override=${join(ROOT, "tsconfig.json")}`, join(ROOT, "src/main.ts")];

const scratchRoot = mkdtempSync(join(tmpdir(), "safet-test-"));
process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));

/** A new empty folder, removed when the tests end. */
export const scratch = () => mkdtempSync(join(scratchRoot, "t"));

export const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export const readJsonLines = (path) => jsonLines(readFileSync(path, "utf8"));

function spawn(args, { env = {}, stdin, cwd = scratch(), binary, command = binary ? [binary] : SAFET } = {}) {
  return Bun.spawn([...command, ...args], {
    cwd,
    env: { ...process.env, XDG_DATA_HOME: cwd, XDG_CONFIG_HOME: cwd, ...env },
    stdin: typeof stdin === "string" ? Buffer.from(stdin) : (stdin ?? "ignore"),
    stderr: "pipe",
  });
}

/** Runs a command to its end, away from the checkout and from the user's own log and settings. */
export async function safet(args, options) {
  const child = spawn(args, options);
  const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { stdout, stderr, code, json: () => jsonLines(stdout) };
}

/** Polls until `probe` gives something truthy. The limit guards against a hang; it is not a speed target. */
export async function until(probe, what = "a condition", limitMs = 45_000) {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await Bun.sleep(25)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** Starts `safet run --json` on a free loopback port. Use with `await using`. */
export async function startReceiver(args, options) {
  const child = spawn(["run", "--json", "--port", "0", ...args], options);
  const output = { stdout: "", stderr: "" };
  const drained = ["stdout", "stderr"].map(async (name) => {
    const decoder = new TextDecoder();
    for await (const bytes of child[name]) output[name] += decoder.decode(bytes, { stream: true });
  });
  const stop = async (signal = "SIGTERM") => {
    child.kill(signal);
    await Promise.all(drained);
    return await child.exited;
  };
  const url = await until(
    () => {
      if (child.exitCode !== null) throw new Error(`safet run ended: ${output.stderr}`);
      return /Serving (http:\/\/\S+?)\/?\s/.exec(output.stderr)?.[1];
    },
    "the receiver to serve",
    options?.limitMs,
  );
  return {
    url,
    child,
    output,
    stop,
    events: () => jsonLines(output.stdout.slice(0, output.stdout.lastIndexOf("\n") + 1)),
    async status() {
      const answer = await fetch(`${url}/api/status`).catch(async (cause) => {
        const ending = await Promise.race([child.exited, Bun.sleep(5000)]);
        throw new Error(`safet run does not answer (exit ${ending}): ${output.stderr}${output.stdout}`, { cause });
      });
      return answer.json();
    },
    [Symbol.asyncDispose]: async () => void (await stop("SIGKILL")),
  };
}

/** What a reader sees of one of a running receiver's pages. */
export async function pageText({ url }, path) {
  return (await (await fetch(url + path)).text()).replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
}
