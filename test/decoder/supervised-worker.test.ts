import { expect, test } from "bun:test";
import { SupervisedWorker } from "../../src/decoder/supervised-worker.ts";
import { say } from "../../src/words/say.ts";
import { until } from "../support/safet.ts";

const SOURCE = `
  let pulse, band;
  self.onmessage = ({ data }) => {
    if (data.type === "start") pulse = setInterval(() => postMessage({ type: "alive", restarted: data.restarted, band }), 10);
    if (data.type === "throw") setTimeout(() => { throw new RangeError("no room"); });
    if (data.type === "hold") band = data.band;
    if (data.type === "hang") clearInterval(pulse);
    if (data.type === "stop") postMessage({ type: "stopped" });
  };`;

test.concurrent.each([
  ["throw", "no room"],
  ["hang", "stopped answering"],
])("a worker made to %s is reported once and restarted", async (fault, cause) => {
  const story = [];
  let latest = null;
  const worker = new SupervisedWorker({
    url: URL.createObjectURL(new Blob([SOURCE])),
    tickMs: 200,
    greeting: (restarted) => ({ type: "start", restarted }),
    onNews: (news) => {
      latest = news;
    },
    onFailure: (why) => story.push(say(why)),
    onRecovery: () => story.push("recovered"),
  });
  await until(() => latest, "the worker");
  for (const band of ["406", "121.5"]) worker.keepTold({ type: "hold", band });
  worker.tell({ type: fault });
  await until(() => latest.restarted && latest.band === "121.5", "its restart, with the last standing order");
  await worker.stop();
  expect(story).toEqual([expect.stringContaining(cause), "recovered"]);
});
