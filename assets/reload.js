// A restart can fall between a page and its scripts. Without them the page would stand still and look calm.
{
  const RETRY_EVERY_MS = 1000;
  let asking;

  async function reloadOnceServed(url) {
    document.body?.classList.add("lost");
    const response = await fetch(url, { method: "HEAD" }).catch(() => null);
    if (!response?.ok) return;
    clearInterval(asking);
    location.reload();
  }

  // A failed fetch does not bubble, and a browser never fetches a failed module again.
  addEventListener(
    "error",
    ({ target }) => {
      if (target instanceof HTMLScriptElement) asking ??= setInterval(reloadOnceServed, RETRY_EVERY_MS, target.src);
    },
    true,
  );
}
