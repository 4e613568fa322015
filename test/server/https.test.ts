import { expect, test } from "bun:test";
import { X509Certificate } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { lastingCertificate } from "../../src/server/certificate.ts";
import { openCase, PHONE } from "../support/case.ts";
import { secureUrlOf } from "../support/phone.ts";
import { safet, scratch, startReceiver } from "../support/safet.ts";

test("the certificate is private, lasts, needs no clock, and is made again if it is damaged", async () => {
  const path = join(scratch(), "certificate.pem");
  const pem = await lastingCertificate(path);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(await lastingCertificate(path)).toBe(pem);
  const certificate = new X509Certificate(pem);
  expect([certificate.validFrom, certificate.validTo]).toEqual([
    "Jan  1 00:00:00 2019 GMT",
    "Dec 31 00:00:00 2049 GMT",
  ]);
  expect([certificate.checkIP("10.42.0.1"), certificate.ca, certificate.keyUsage]).toEqual([
    "10.42.0.1",
    false,
    ["1.3.6.1.5.5.7.3.1"],
  ]);
  writeFileSync(path, pem.slice(0, 300));
  expect(new X509Certificate(await lastingCertificate(path)).serialNumber).not.toBe(certificate.serialNumber);
  expect(await lastingCertificate(join(path, "no folder"))).toContain("PRIVATE KEY");
});

test("--https-port serves the same pages, and HTTP leads there", async () => {
  const folder = scratch();
  const args = ["--radio", "none", "--db", join(folder, "log.db")];
  await using receiver = await startReceiver([...args, "--https-port", "0"]);
  const url = secureUrlOf(receiver);
  const tls = { ca: new X509Certificate(readFileSync(join(folder, "certificate.pem"))).toString() };
  const answer = await fetch(`${url}/api/status`, { tls });
  expect(answer.headers.has("strict-transport-security")).toBe(false);
  expect((await answer.json()).station).toBe((await receiver.status()).station);
  expect(await (await fetch(`${receiver.url}/phone`)).text()).toContain(`href="${url}/phone"`);
  const second = await safet(["run", "--radio", "none", "--port", "0", "--https-port", new URL(url).port]);
  expect([second.code, second.stderr]).toEqual([1, expect.stringContaining(new URL(url).port)]);
});

test("there is none for this computer alone, and a saved port that is taken gives way under a warning", async () => {
  await using station = openCase();
  const [server, path] = [station.serve(), join(station.folder, "certificate.pem")];
  expect(await server.addHttps(null, path)).toBeNull();
  const url = await server.addHttps(Number(new URL(server.url).port), path);
  expect(await station.text("/")).toContain(`The pages are at ${url} instead`);
});

test("from afar, a PIN given over HTTPS leaves a cookie that never travels plain", async () => {
  await using station = openCase({ settings: { accessKey: "a-long-enough-key-for-this" } });
  const unlock = await station.post("https://localhost/unlock", { pin: station.pages.access.pin }, { peer: PHONE });
  const cookie = unlock.headers.get("set-cookie");
  expect(cookie).toContain("; Secure");
  const look = (headers) => station.get("https://localhost/api/status", { peer: PHONE, headers });
  expect([(await look({})).status, (await look({ cookie: cookie.split(";")[0] })).status]).toEqual([403, 200]);
});
