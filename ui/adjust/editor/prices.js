// Passes the editor's questions to the server, and the answers back. As a component of its own, in a fragment,
// it lets a price be fetched without sending the map and the timeline again.
export default function ({ data, setStateValue }) {
  const ask = ({ detail }) => setStateValue("question", detail);
  document.removeEventListener("route-question", document.askRoutePrice);
  document.addEventListener("route-question", (document.askRoutePrice = ask));
  if (data.key) document.dispatchEvent(new CustomEvent("route-price", { detail: data }));
}
