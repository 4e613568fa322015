import { dlopen } from "bun:ffi";

const AF_UNIX = 1;
const SOCK_DGRAM_NONBLOCK_CLOEXEC = 2 | 0o4000 | 0o2000000;

/**
 * sd_notify(3), or null when not run by systemd. It is sent from this process, since systemd may drop the message of a
 * child that has already ended, and through libc, since Bun has no Unix datagram sockets.
 */
export function systemdNotifier(socketPath = process.env.NOTIFY_SOCKET): ((state: string) => void) | null {
  if (!socketPath || process.platform !== "linux") return null;
  const { symbols: libc } = dlopen("libc.so.6", {
    socket: { args: ["int", "int", "int"], returns: "int" },
    sendto: { args: ["int", "ptr", "usize", "int", "ptr", "u32"], returns: "i64" },
  });
  const socket = libc.socket(AF_UNIX, SOCK_DGRAM_NONBLOCK_CLOEXEC, 0);
  // struct sockaddr_un. A leading @ stands for the zero byte of an abstract name.
  const address = Buffer.concat([Buffer.from([AF_UNIX, 0]), Buffer.from(socketPath.replace(/^@/, "\0"))]);
  return (state) => {
    const message = Buffer.from(state);
    libc.sendto(socket, message, message.length, 0, address, address.length);
  };
}
