// Holds a folium page in a frame and hands it new data, so that another plan needs no reload and keeps the view.
export default function ({ parentElement, data, setTriggerValue }) {
  const frame = parentElement.querySelector("iframe");
  const show = () => frame.contentWindow.dayMap?.show(data.map);
  frame.reportClick = (click) => setTriggerValue("click", click);
  frame.onload = show;
  if (frame.srcdoc === data.page) show();
  else frame.srcdoc = data.page;
}
