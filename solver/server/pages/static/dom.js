// Building the page. Text only ever goes in as text nodes.
import { t } from "./words.js";

const DOUBLE_TAP_MS = 700;
const ICONS = {
  navigate: "M3 11 21 3l-8 18-2-8z",
  call: "M5 3h4l2 5-2.5 2a12 12 0 0 0 5.5 5.5l2-2.5 5 2v4a2 2 0 0 1-2 2A16 16 0 0 1 3 5a2 2 0 0 1 2-2z",
  place: "M12 22s7-7 7-13A7 7 0 0 0 5 9c0 6 7 13 7 13zm0-11a2 2 0 1 0 0-4 2 2 0 0 0 0 4z",
  done: "m4 13 5 5L20 6",
  failed: "M5 5l14 14M19 5 5 19",
  camera: "M3 7h4l2-3h6l2 3h4v13H3zm9 10a4 4 0 1 0 0-8 4 4 0 0 0 0 8z",
  undo: "M8 4 3 9l5 5M3 9h11a6 6 0 0 1 0 12h-3",
  go: "M3 12h17m-7-7 7 7-7 7",
  list: "M9 6h12M9 12h12M9 18h12M4 6h.1M4 12h.1M4 18h.1",
  box: "m12 2 9 5v10l-9 5-9-5V7zM3 7l9 5 9-5m-9 5v10",
  more: "M4 6h16M4 12h16M4 18h16",
  pause: "M8 5v14m8-14v14",
  warning: "M12 3 2 21h20zm0 7v5m0 3v.1",
  depot: "M3 21V10l9-7 9 7v11zm6 0v-8h6v8",
  needless: "M5 12h14",
};

// h("p.quiet", { lang: "de" }, "Text"). Children and attributes that are false or missing are left out.
export function h(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element[key] = value;
    else if (value !== false && value !== undefined) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

// For what the office has typed, which may run from right to left.
export const own = (name, text) => text && h(name, { dir: "auto" }, text);

export function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

// `action` names it for tests, whatever the language. `does` is a function, or an address to open.
export function button(action, picture, text, does, look = "plain") {
  const content = [picture && icon(picture), h("span", text)];
  if (typeof does !== "string")
    return h(`button.button.${look}`, { type: "button", "data-action": action, onclick: does }, content);
  return h(
    `a.button.${look}`,
    { "data-action": action, href: does, target: does.startsWith("http") && "_blank", rel: "noreferrer" },
    content,
  );
}

// What has not changed is left alone, so a refresh disturbs neither a finger nor a screen reader.
export function paint(id, ...children) {
  const area = document.getElementById(id);
  const fresh = h("div", ...children);
  if (fresh.innerHTML === area.innerHTML) return;
  const focused = area.contains(document.activeElement) && document.activeElement.dataset.action;
  area.replaceChildren(...fresh.childNodes);
  if (focused)
    [...area.querySelectorAll("[data-action]")].find((each) => each.dataset.action === focused)?.focus({ preventScroll: true });
}

let holding;
addEventListener("click", (click) => holding && (click.preventDefault(), click.stopPropagation()), true);

// Whenever a new button comes to lie under the thumb, the second tap of a double one must not press it.
export function holdTaps() {
  clearTimeout(holding);
  document.body.classList.add("holding");
  holding = setTimeout(releaseTaps, DOUBLE_TAP_MS);
}

export function releaseTaps() {
  clearTimeout(holding);
  holding = undefined;
  document.body.classList.remove("holding");
}

export const closeSheet = () => document.querySelector("dialog")?.close();

// A dialog that rises from the foot of the screen.
export function openSheet(title, content, ...buttons) {
  document.querySelector("dialog")?.remove();
  const heading = h("h2", { id: "sheet-title", dir: "auto", tabindex: -1, autofocus: true }, title);
  const foot = h("div.row", button("cancel", "", t("Cancel"), closeSheet), buttons);
  const sheet = h(
    "dialog",
    { "aria-labelledby": "sheet-title", onclose: () => sheet.remove() },
    h("div.content", heading, content),
    foot,
  );
  document.body.append(sheet);
  sheet.showModal();
  holdTaps();
}
