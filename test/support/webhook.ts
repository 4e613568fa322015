import { until } from "./safet.ts";

/** Takes a webhook's JSON on a loopback port. Use with `using`. */
export function webhookServer() {
  const posts = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: async (request) => new Response(String(posts.push(await request.json()))),
  });
  return {
    url: server.url.href,
    posts,
    /** Waits for this many, and gives all that have come. */
    first: (count) => until(() => posts.length >= count && posts, `${count} posts`),
    [Symbol.dispose]: () => void server.stop(true),
  };
}
