// A box that lists the orders which hold every typed word, and tells the server which one was picked.

const MOST_LISTED = 30;
// Letters that Unicode does not take apart into a plain letter and an accent.
const PLAIN_LETTERS = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ς: "σ" };

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".finder");
  root.finder ??= new Finder(root);
  root.finder.show(data, setTriggerValue);
}

class Finder {
  constructor(root) {
    const parts = ["input", "button", ".menu", "ul", "p"].map((part) => root.querySelector(part));
    [this.input, this.clearButton, this.menu, this.list, this.note] = parts;
    this.matches = [];
    this.input.oninput = () => (this.input.value ? this.search() : this.pick(""));
    this.input.onfocus = () => this.input.select();
    this.input.onblur = () => this.close();
    this.input.onkeydown = (event) => this.press(event);
    this.clearButton.onclick = () => (this.pick(""), this.input.focus());
    this.menu.onmousedown = (event) => event.preventDefault(); // or the box would lose the focus, and close it
  }

  show({ orders, found }, send) {
    Object.assign(this, { orders, found, send, index: null });
    if (this.menu.hidden) this.close();
  }

  search() {
    this.index ??= this.orders.map(([id, name, address, title]) => {
      return { id, address, title, foldedId: folded(id), text: folded(`${id} ${name} ${address}`) };
    });
    const matches = matching(this.index, this.input.value);
    this.matches = matches.slice(0, MOST_LISTED);
    this.list.replaceChildren(...this.matches.map((order, place) => this.option(order, place)));
    const more = matches.length - this.matches.length;
    if (!matches.length) this.note.textContent = "No order has this id, name or address.";
    else this.note.textContent = more ? `And ${more.toLocaleString("en")} more. Type more to find them.` : "";
    this.setOpen(true);
    this.highlight(0);
  }

  option({ id, title, address }, place) {
    const option = Object.assign(document.createElement("li"), { id: `match-${place}`, role: "option", textContent: title });
    if (address) option.append(Object.assign(document.createElement("small"), { textContent: address }));
    option.onclick = () => this.pick(id);
    return option;
  }

  highlight(place) {
    this.place = place;
    [...this.list.children].forEach((option, at) => option.setAttribute("aria-selected", at === place));
    this.list.children[place]?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", this.list.children[place]?.id ?? "");
  }

  press(event) {
    const [count, step] = [this.matches.length, { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (this.menu.hidden || event.isComposing) return;
    if (event.key === "Escape") this.close();
    else if (event.key === "Enter" && count) this.pick(this.matches[this.place].id);
    else if (step && count) this.highlight((this.place + step + count) % count);
    else return;
    event.preventDefault();
  }

  pick(order) {
    if (order || this.found) this.send("pick", { order });
    this.found = order;
    this.close();
    this.input.select(); // so that typing starts the next search
  }

  // While it is closed, the box names the order that is shown.
  close() {
    const title = this.orders.find(([id]) => id === this.found)?.[3] ?? "";
    if (this.input.value !== title) this.input.value = title;
    this.clearButton.hidden = !title;
    this.setOpen(false);
  }

  setOpen(open) {
    this.menu.hidden = !open;
    this.input.setAttribute("aria-expanded", open);
  }
}

// The order with just this id comes first, then those that hold the words as they were typed.
function matching(orders, typed) {
  // Pages and sheets write "Order 12" and "#12".
  const phrase = folded(typed).trim();
  const bare = phrase.replace(/^(order\s+|#)/, "");
  const words = bare.split(/[\s,·]+/);
  const rank = ({ foldedId, text }) => ([phrase, bare].includes(foldedId) ? 0 : text.includes(bare) ? 1 : 2);
  return orders.filter(({ text }) => words.every((word) => text.includes(word))).sort((a, b) => rank(a) - rank(b));
}

function folded(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/[\p{Mn}\p{Cf}]/gu, "");
  return bare.replace(/[^\0-\x7f]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}
