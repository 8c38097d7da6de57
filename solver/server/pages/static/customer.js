// Asks for the page again now and then. With no answer, the last one stays, with its time.
const EVERY_MS = 30000;

async function refresh() {
  if (document.hidden) return;
  const warning = document.getElementById("no-connection");
  try {
    const response = await fetch(location.href, { cache: "no-store" });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("order");
    if (!fresh || response.status === 429 || response.status >= 500) throw new Error("no answer");
    for (const id of ["order", "as-of"]) {
      const [old, part] = [document, fresh.ownerDocument].map((page) => page.getElementById(id));
      if (old.innerHTML !== part.innerHTML) old.replaceChildren(...part.childNodes);
    }
    warning.hidden = true;
  } catch {
    warning.hidden = false;
  }
}

setInterval(refresh, EVERY_MS);
addEventListener("online", refresh);
document.addEventListener("visibilitychange", refresh);
