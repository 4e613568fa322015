export interface Address {
  host: string;
  port: number;
}

/** A host as a URL has it: an IPv6 address stands in brackets. */
export const bracketed = (host: string): string => (host.includes(":") ? `[${host}]` : host);

export const unbracketed = (host: string): string => host.replace(/^\[(.*)\]$/, "$1");

/** `HOST:PORT`. Port 0 is none. */
export const addressText = ({ host, port }: Address): string => `${bracketed(host)}${port ? `:${port}` : ""}`;

/** Whether a server on this host is for this computer alone. */
export const isLoopback = (host: string): boolean => /^(localhost|127\..*|::1)$/.test(host);
