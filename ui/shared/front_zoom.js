// Streamlit builds a chart anew whenever its figure changes, as when the ring moves to another plan.
// This gives the new chart the view of the old one, for as long as the front is the same.

const views = (window.frontViews ??= new Map());

export default function ({ data: { chart, front } }) {
  if (views.get(chart)?.front !== front) views.set(chart, { front, view: {} });

  function adopt() {
    const plot = document.querySelector(`.st-key-${chart} .js-plotly-plot`);
    if (!plot?.on || plot.keepsView || plot.layout.meta !== front) return;
    plot.keepsView = true;
    const kept = views.get(chart);
    if (Object.keys(kept.view).length) window.Plotly.relayout(plot, structuredClone(kept.view));
    plot.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((name) => /^([xy]axis|dragmode)/.test(name))) kept.view = viewOf(plot);
    });
  }

  const observer = new MutationObserver(adopt);
  observer.observe(document.body, { childList: true, subtree: true });
  adopt();
  return () => observer.disconnect();
}

function viewOf({ layout }) {
  const zoomed = ["xaxis", "yaxis"].filter((axis) => !layout[axis].autorange);
  return { dragmode: layout.dragmode, ...Object.fromEntries(zoomed.map((axis) => [`${axis}.range`, [...layout[axis].range]])) };
}
