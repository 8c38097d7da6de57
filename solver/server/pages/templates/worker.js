// Lets the driver's page load with no signal. It keeps only the page's own files: no link, and nothing of a route.
const CACHE = "fleetfront-{{ version }}";
const PAGE = "{{ folder }}/driver.html";
const FILES = {{ files|tojson }};
const PATIENCE_MS = 3000; // a weak signal is worse than none

async function dropOldFiles() {
  for (const name of await caches.keys()) if (name.startsWith("fleetfront-") && name !== CACHE) await caches.delete(name);
}

async function page(request) {
  const asked = fetch(request);
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([asked.catch(() => null), late]);
  // With any refusal the page itself says more, and a proxy's would hide the taps that are waiting.
  return answer?.ok || answer?.type === "opaqueredirect" ? answer : ((await caches.match(PAGE, { ignoreVary: true })) ?? asked);
}

addEventListener("install", (event) => event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)).then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(dropOldFiles()));
addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.mode === "navigate") event.respondWith(page(request));
  else if (["script", "style"].includes(request.destination)) {
    event.respondWith(caches.match(request, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
  }
});
