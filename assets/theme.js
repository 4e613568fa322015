// Runs before the first paint, so that the night theme never flashes white.
{
  const { dataset } = document.documentElement;
  const stored = (use) => {
    try {
      return use(localStorage);
    } catch {
      // A browser that blocks storage still gets the theme, for this page.
      return null;
    }
  };
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "night" : "day";
  dataset.theme = stored((storage) => storage.getItem("theme")) ?? preferred;

  document.addEventListener("click", ({ target }) => {
    if (target.closest("[data-print]")) print();
    if (!target.closest("#theme")) return;
    dataset.theme = dataset.theme === "night" ? "day" : "night";
    stored((storage) => storage.setItem("theme", dataset.theme));
    document.dispatchEvent(new Event("themed"));
  });
}
