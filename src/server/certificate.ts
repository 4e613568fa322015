// The case's own certificate. A phone's exception for it is void once it changes, so it is made once and kept.
import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { attempt } from "../common/errors.ts";
import { replaceFile } from "../settings/replace-file.ts";

const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
// Fixed, since the case may have no clock. Apple limits the life only of those that begin after June 2019.
const VALIDITY = { notBefore: new Date("2019-01-01T00:00Z"), notAfter: new Date("2049-12-31T00:00Z") };
const HOTSPOT_ADDRESS = "10.42.0.1";

async function makeCertificate(): Promise<string> {
  // Loaded only at the first start, and in this order.
  await import("reflect-metadata");
  const x509 = await import("@peculiar/x509");
  const keys = await crypto.subtle.generateKey(ALGORITHM, true, ["sign", "verify"]);
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    ...VALIDITY,
    name: `CN=SAFE-T ${crypto.randomUUID().slice(0, 8)}`,
    keys,
    signingAlgorithm: ALGORITHM,
    extensions: [
      new x509.BasicConstraintsExtension(false),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension([
        ...[HOTSPOT_ADDRESS, "127.0.0.1"].map((value) => ({ type: "ip" as const, value })),
        ...["localhost", `${hostname()}.local`].map((value) => ({ type: "dns" as const, value })),
      ]),
    ],
  });
  const key = x509.PemConverter.encode(await crypto.subtle.exportKey("pkcs8", keys.privateKey), "PRIVATE KEY");
  return `${key}\n${certificate.toString("pem")}\n`;
}

/** The key and the certificate in one PEM text, so that a power cut cannot part them. */
export async function lastingCertificate(path: string): Promise<string> {
  const kept = attempt(() => readFileSync(path, "utf8"));
  if (kept && attempt(() => new X509Certificate(kept).checkPrivateKey(createPrivateKey(kept)))) return kept;
  const made = await makeCertificate();
  // Unsaved, it holds for this run, and the log warns about the disk.
  attempt(() => replaceFile(path, made));
  return made;
}
