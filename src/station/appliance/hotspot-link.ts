// Whether a connection came over the case's own hotspot. The peer's address alone proves nothing, since any other
// network may use the same ones, so the kernel is asked where the connection ends and which way its answers go.
import { isIPv4 } from "node:net";
import { networkInterfaces } from "node:os";
import { systemText } from "../../common/system-text.ts";
import { readHotspot } from "./hotspot.ts";

const rowsOf = (table: string): string[][] =>
  systemText(`/proc/net/${table}`)
    .split("\n")
    .slice(1)
    .map((line) => line.trim().split(/\s+/));

/** As the kernel's tables hold it. */
const wordOf = (address: string): number => Buffer.from(address.split(".").map(Number)).readUInt32LE();
const hex = (text: string): number => Number.parseInt(text, 16);

/** The one interface that has this address. */
function interfaceAt(address: string): string | null {
  const holders = Object.entries(networkInterfaces()).filter(([, own]) => own?.some((at) => at.address === address));
  return holders.length === 1 ? holders[0][0] : null;
}

const setAddress = (): string => URL.parse(readHotspot()?.url ?? "")?.hostname ?? "";

/** The station's own address on its hotspot, while that is up. */
export function hotspotAddress(): string | null {
  const address = setAddress();
  return isIPv4(address) && interfaceAt(address) ? address : null;
}

function isOnlyWayTo(peer: string, name: string): boolean {
  const routes = rowsOf("route").map(([by, network, gateway, , , , , mask]) => ({
    by,
    hasGateway: hex(gateway) !== 0,
    leadsToPeer: (wordOf(peer) & hex(mask)) >>> 0 === hex(network),
    // Its bytes are reversed, but a longer mask is still the greater.
    mask: hex(mask),
  }));
  // The hotspot leads nowhere. An interface with a gateway has joined another's network.
  if (routes.some(({ by, hasGateway }) => by === name && hasGateway)) return false;
  const ways = routes.filter(({ leadsToPeer }) => leadsToPeer);
  const longest = Math.max(...ways.map(({ mask }) => mask));
  // A phone that was out of range for a while is still listed, as one that did not answer.
  const seenOn = rowsOf("arp")
    .filter(([address, , flags, , , on]) => address === peer && (on === name || hex(flags) !== 0))
    .map((row) => row[5]);
  return ways.every(({ by, mask }) => by === name || mask < longest) && seenOn.join() === name;
}

// The table of sockets takes milliseconds to read, and a map asks for dozens of tiles over each connection.
const REMEMBER_MS = 5000;
const checked = new Set<string>();

function endsAt(address: string, table: string, peer: string, port: number): boolean {
  const connection = `${address} ${peer}:${port}`;
  if (checked.has(connection)) return true;
  const isOf = (end: string, host: string): boolean => hex(end.slice(-13, -5)) === wordOf(host);
  const sockets = rowsOf(table).filter(([, , far]) => isOf(far, peer) && hex(far.slice(-4)) === port);
  if (sockets.length === 0 || !sockets.every(([, near]) => isOf(near, address))) return false;
  checked.add(connection);
  setTimeout(() => checked.delete(connection), REMEMBER_MS).unref();
  return true;
}

/** Any doubt is a no, as when an uplink shares the hotspot's subnet. */
export function cameByHotspot(peerAddress: string, peerPort: number): boolean {
  const peer = peerAddress.replace(/^::ffff:/, "");
  const address = setAddress();
  const name = isIPv4(peer) && isIPv4(address) && interfaceAt(address);
  return !!name && isOnlyWayTo(peer, name) && endsAt(address, peer === peerAddress ? "tcp" : "tcp6", peer, peerPort);
}
