// Streamlit builds a chart anew whenever its figure changes, as when the ring moves to another plan.
// This gives the new chart the view of the old one, for as long as the front is the same.

const views = (window.frontViews ??= new Map());

export default function ({ data: { chart, front } }) {
  if (views.get(chart)?.front !== front) views.set(chart, { front, view: null });

  function adopt() {
    const plot = document.querySelector(`.st-key-${chart} .js-plotly-plot`);
    if (!plot?.on || plot.keepsView || plot.layout.meta !== front) return;
    plot.keepsView = true;
    keepView(plot, views.get(chart));
  }

  const observer = new MutationObserver(adopt);
  observer.observe(document.body, { childList: true, subtree: true });
  adopt();
  return () => observer.disconnect();
}

function keepView(plot, kept) {
  let restoring = 0;
  function restore() {
    if (!kept.view || JSON.stringify(kept.view) === JSON.stringify(viewOf(plot))) return;
    restoring += 1;
    window.Plotly.relayout(plot, structuredClone(kept.view)).finally(() => (restoring -= 1));
  }
  // A new chart is drawn several times, each from Streamlit's own copy of the figure.
  plot.on("plotly_react", restore);
  plot.on("plotly_relayout", (change) => {
    if (!restoring && Object.keys(change).some((name) => /^([xy]axis|dragmode)/.test(name))) kept.view = viewOf(plot);
  });
  restore();
}

function viewOf({ layout }) {
  const ofAxis = (axis) => (layout[axis].autorange || !layout[axis].range ? [`${axis}.autorange`, true] : [`${axis}.range`, [...layout[axis].range]]);
  return { dragmode: layout.dragmode, ...Object.fromEntries(["xaxis", "yaxis"].map(ofAxis)) };
}
