// The map beside the status screen. It is fetched only once the window is wide enough to show it.
const chart = document.querySelector(".chart");
const observer = new ResizeObserver(() => {
  if (chart.offsetWidth === 0) return;
  observer.disconnect();
  import("./map.js");
});
observer.observe(chart);
