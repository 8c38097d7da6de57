// A field for each kind of proof. Each has an `element`, and a `read` that gives text, a JPEG's bytes or nothing.
import { button, h, icon } from "./dom.js";
import { PROOFS, t } from "./words.js";

const LONGEST_SIDE = 1600;
const MOST_LETTERS = 900; // the server takes 1,000, and a failure's reason goes before them

const jpegOf = async (canvas) => (await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.75))).arrayBuffer();

// JPEG has nothing transparent.
function whiten(canvas) {
  const pen = canvas.getContext("2d");
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  return pen;
}

// Drawing it anew turns it upright, and leaves out where it was taken.
async function drawSmaller(file, canvas) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await new Promise((onload, onerror) => Object.assign(image, { onload, onerror }));
    const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
    canvas.width = Math.ceil(image.width * scale);
    canvas.height = Math.ceil(image.height * scale);
    whiten(canvas).drawImage(image, 0, 0, canvas.width, canvas.height);
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

function photoField() {
  const preview = h("canvas.preview", { hidden: true, role: "img", "aria-label": t("Photo") });
  const trouble = h("p.trouble", { role: "alert" });
  let photo;
  async function take(file) {
    try {
      await drawSmaller(file, preview);
      const bytes = await jpegOf(preview);
      preview.hidden = false;
      trouble.textContent = "";
      return bytes;
    } catch {
      preview.hidden = true;
      trouble.textContent = t("That picture cannot be read. Take another.");
    }
  }
  const onchange = ({ target }) => target.files[0] && (photo = take(target.files[0]));
  const input = h("input.unseen", { type: "file", name: "photo", accept: "image/*", capture: "environment", onchange });
  return { element: [h("label.button.plain", input, icon("camera"), t("Take a photo")), preview, trouble], read: () => photo };
}

function signatureField() {
  const pad = h("canvas.pad", { width: 720, height: 320, role: "img", "aria-label": t("Signature") });
  const pen = Object.assign(whiten(pad), { lineWidth: 5, lineCap: "round", lineJoin: "round" });
  const point = (event) => [(event.offsetX * pad.width) / pad.clientWidth, (event.offsetY * pad.height) / pad.clientHeight];
  let isSigned = false;
  pad.onpointerdown = (event) => {
    pad.setPointerCapture(event.pointerId);
    pen.beginPath();
    pen.moveTo(...point(event));
  };
  pad.onpointermove = (event) => {
    if (!event.buttons) return;
    pen.lineTo(...point(event));
    pen.stroke();
    isSigned = true;
  };
  const clear = () => {
    whiten(pad);
    isSigned = false;
  };
  return {
    element: [h("div.split", h("b", t("Signature")), button("clear", "", t("Clear"), clear, "slight")), pad],
    read: () => isSigned && jpegOf(pad),
  };
}

function textField(kind) {
  const input = h(kind === "note" ? "textarea" : "input", {
    name: kind,
    dir: "auto",
    maxlength: MOST_LETTERS,
    autocomplete: "off",
  });
  return { element: h("label.field", h("b", t(PROOFS[kind])), input), read: () => input.value.trim() };
}

export function proofFields(kinds) {
  const fields = kinds.map((kind) =>
    kind === "photo" ? photoField() : kind === "signature" ? signatureField() : textField(kind),
  );
  const read = async () => {
    const given = await Promise.all(fields.map((field) => field.read()));
    return Object.fromEntries(kinds.map((kind, at) => [kind, given[at]]).filter(([, body]) => body));
  };
  return { elements: fields.map((field) => field.element), read };
}
