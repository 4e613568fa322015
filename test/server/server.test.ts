import { expect, test } from "bun:test";
import { safet } from "../support/safet.ts";

test("a port in use gets one line that says what to do", async () => {
  using holder = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  const { code, stderr } = await safet(["run", "--radio", "none", "--port", String(holder.port)]);
  expect(code).toBe(1);
  expect(stderr).toMatch(new RegExp(`^safet: Port ${holder.port} is already in use.*--port\\.\\n$`));
});
