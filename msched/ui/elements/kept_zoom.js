// Streamlit draws a changed figure from scratch. A figure's `meta` names its view, and the zoom stays while that does.

const zooms = new Map();
const watched = new WeakSet();

const differs = (one, other) => one.some((end, index) => Math.abs(end - other[index]) > 1e-9);

function restore(chart) {
  const range = zooms.get(chart.layout.meta?.view);
  if (range && differs(range, chart.layout.xaxis.range)) {
    window.Plotly.relayout(chart, { "xaxis.range": [...range] });
  }
}

function remember(chart) {
  const { meta, xaxis } = chart.layout;
  zooms.clear();
  if (meta && differs(xaxis.range, meta.range)) zooms.set(meta.view, [...xaxis.range]);
}

function watchCharts() {
  for (const chart of document.getElementsByClassName("js-plotly-plot")) {
    if (watched.has(chart) || !chart.on || !chart._fullLayout || !chart.layout?.meta?.view) continue;
    watched.add(chart);
    chart.on("plotly_relayout", () => remember(chart));
    chart.on("plotly_react", () => restore(chart));
    restore(chart);
  }
}

export default function () {
  window.mschedZoom ??= new MutationObserver(watchCharts);
  window.mschedZoom.observe(document.body, { childList: true, subtree: true });
  watchCharts();
}
