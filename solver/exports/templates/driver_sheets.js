const printButton = document.getElementById("print");
printButton.hidden = false;
printButton.onclick = () => print();

// A phone often reloads this page on the way back from the navigation app, so ticks are kept on the phone.
// They are kept by stop, so a new plan finds them. Each lapses overnight, as tomorrow may have the same stop.
const KEPT_MS = 12 * 3600 * 1000;
for (const sheet of document.querySelectorAll("[data-key]")) {
  const key = "fleetfront-stops-" + sheet.dataset.key;
  const kept = () => {
    const ticks = Object.entries(JSON.parse(localStorage.getItem(key)) ?? {});
    return Object.fromEntries(ticks.filter(([, at]) => Date.now() - at < KEPT_MS));
  };
  try {
    const ticks = kept();
    for (const box of sheet.querySelectorAll("[data-tick]")) box.checked = box.dataset.tick in ticks;
    sheet.onchange = ({ target }) => {
      localStorage.setItem(key, JSON.stringify({ ...kept(), [target.dataset.tick]: target.checked ? Date.now() : undefined }));
    };
  } catch {
    // Some viewers allow no storage. The boxes still tick.
  }
}

// On a phone the stops come first, and a loading list opens with a tap. On paper every list is open.
const lists = document.querySelectorAll(".loading details");
if (matchMedia("screen and (max-width: 640px)").matches) lists.forEach((list) => (list.open = false));
addEventListener("beforeprint", () => lists.forEach((list) => (list.open = true)));
