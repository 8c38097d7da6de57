const printButton = document.getElementById("print");
printButton.hidden = false;
printButton.onclick = () => print();

// A phone often reloads this page on the way back from the navigation app, so ticks are kept on the phone.
const KEPT_MS = 18 * 3600 * 1000;
for (const sheet of document.querySelectorAll("[data-key]")) {
  const key = "fleetfront-ticks-" + sheet.dataset.key;
  const boxes = [...sheet.querySelectorAll("input")];
  try {
    const kept = JSON.parse(localStorage.getItem(key));
    if (kept && Date.now() - kept.at < KEPT_MS) boxes.forEach((box, at) => (box.checked = kept.ticks[at]));
    sheet.onchange = () => {
      localStorage.setItem(key, JSON.stringify({ at: Date.now(), ticks: boxes.map((box) => box.checked) }));
    };
  } catch {
    // Some viewers allow no storage. The boxes still tick.
  }
}

// On a phone the stops come first, and a loading list opens with a tap. On paper every list is open.
const lists = document.querySelectorAll(".loading details");
if (matchMedia("screen and (max-width: 640px)").matches) lists.forEach((list) => (list.open = false));
addEventListener("beforeprint", () => lists.forEach((list) => (list.open = true)));
