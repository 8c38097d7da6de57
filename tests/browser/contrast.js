// What in this document has less contrast than WCAG 2 level AA asks for, worked out from the computed styles.
// Text needs 4.5:1, and large text 3:1. So do icons, and the edge or the fill of a field, a tick box, a switch or a slider.
// A button with words needs no edge, and what is disabled is exempt. It cannot see into a canvas or a picture.
() => {
  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const colours = new Map();
  function rgba(css) {
    if (!colours.has(css)) {
      pen.clearRect(0, 0, 1, 1);
      pen.fillStyle = "transparent";
      pen.fillStyle = css;
      pen.fillRect(0, 0, 1, 1);
      const [r, g, b, alpha] = pen.getImageData(0, 0, 1, 1).data;
      colours.set(css, [r, g, b, alpha / 255]);
    }
    return colours.get(css);
  }
  const faded = ([r, g, b, alpha], opacity) => [r, g, b, alpha * opacity];
  function over(top, below) {
    const alpha = top[3] + below[3] * (1 - top[3]);
    return [...[0, 1, 2].map((at) => (alpha ? (top[at] * top[3] + below[at] * below[3] * (1 - top[3])) / alpha : 0)), alpha];
  }
  function luminance(colour) {
    const [r, g, b] = colour.map((part) => part / 255).map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  }
  function contrast(...pair) {
    const [dark, light] = pair.map(luminance).sort((a, b) => a - b);
    return (light + 0.05) / (dark + 0.05);
  }

  const style = getComputedStyle;
  const parentOf = (element) => element.parentElement ?? element.getRootNode().host;
  const lineOf = (element) => (element ? [element, ...lineOf(parentOf(element))] : []);
  const everyElement = (root) => [...root.querySelectorAll("*")].flatMap((each) => [each, ...(each.shadowRoot ? everyElement(each.shadowRoot) : [])]);
  const CLEAR = [0, 0, 0, 0];

  function liesOn(element, ground) {
    const [{ x, y, width, height }, box] = [element, ground].map((each) => each.getBoundingClientRect());
    const [across, down] = [x + width / 2, y + height / 2];
    return !width || (box.left <= across && across <= box.right && box.top <= down && down <= box.bottom);
  }

  // How a colour looks once it is painted in this element, through every background and opacity above it.
  function seen(element, colour = CLEAR) {
    let clipped = false;
    for (const each of lineOf(element)) {
      const { backgroundColor, opacity, overflow } = style(each);
      clipped ||= overflow !== "visible";
      // A label may hang outside of its parent, as that of a slider does.
      if (rgba(backgroundColor)[3] && (clipped || liesOn(element, each))) colour = over(colour, rgba(backgroundColor));
      colour = faded(colour, opacity);
    }
    return over(colour, [255, 255, 255, 1]);
  }

  function isJudged(element) {
    const boxed = lineOf(element).find((each) => style(each).display !== "contents");
    if (!boxed.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return false;
    return !lineOf(element).some(
      (each) =>
        each.matches(":disabled, [disabled], [aria-disabled=true], [data-disabled], .leaflet-disabled, canvas") ||
        each.dataset.stale === "true" || // Streamlit fades it until it is drawn again
        (style(each).overflow !== "visible" && Math.max(each.offsetWidth, each.offsetHeight) <= 1), // for screen readers
    );
  }

  const faults = new Set();
  let judged = 0;
  function judge(element, what, ratio, needed) {
    judged += 1;
    const place = lineOf(element).find((each) => each.dataset.testid)?.dataset.testid ?? element.getAttribute("class");
    if (ratio < needed) faults.add(`${what} in ${place}: ${ratio.toFixed(2)}, not ${needed}`);
  }

  function judgeText(element, text, look = style(element), opacity = 1) {
    const inSvg = element instanceof SVGElement;
    const colour = faded(rgba(inSvg ? look.fill : look.webkitTextFillColor), opacity * (inSvg ? look.fillOpacity : 1));
    const size = parseFloat(look.fontSize);
    const large = size >= 24 || (size >= 18.66 && look.fontWeight >= 700) || look.fontFamily.includes("Material Symbols");
    // In a drawing, the ground is the shape that is drawn just before.
    const shape = inSvg && element.previousElementSibling?.matches("rect, circle") && element.previousElementSibling;
    const ground = shape ? rgba(style(shape).fill) : CLEAR;
    judge(element, `"${text.slice(0, 40)}"`, contrast(seen(element, over(colour, ground)), seen(element, ground)), large ? 3 : 4.5);
  }

  // It is enough that one of the control's parts stands out from what is around the control.
  function judgeShape(what, around, parts) {
    const paints = parts.flatMap((part) => [seen(part), ...(parseFloat(style(part).borderTopWidth) ? [seen(part, rgba(style(part).borderTopColor))] : [])]);
    judge(parts[0], what, Math.max(...paints.map((paint) => contrast(paint, seen(around)))), 3);
  }

  function judgeField(field) {
    const frames = lineOf(field).slice(0, 6);
    const frame = frames.find((each) => parseFloat(style(each).borderTopWidth)) ?? field;
    if (isJudged(frame)) judgeShape(`The field "${field.ariaLabel}"`, parentOf(frame), [frame]);
  }

  // The browser's own control is hidden, and boxes with no words are drawn in its place.
  function judgeStandIn(input) {
    const holder = input.closest("label") ?? input.parentElement.parentElement;
    const parts = [holder, ...holder.querySelectorAll("div")].filter((each) => isJudged(each) && (input.type === "range" || !each.textContent));
    if (parts.length) judgeShape(`The ${input.type} "${input.ariaLabel ?? holder.textContent}"`, parentOf(holder), parts);
  }

  function judgeIcon(icon) {
    const shapes = [...icon.querySelectorAll("path, polyline, line, circle, rect")];
    const paints = shapes.flatMap((shape) => [style(shape).fill, style(shape).stroke].map((paint) => seen(shape, rgba(paint))));
    const name = icon.closest("[aria-label]")?.ariaLabel;
    if (paints.length) judge(icon, `The icon "${name}"`, Math.max(...paints.map((paint) => contrast(paint, seen(icon)))), 3);
  }

  // A table is drawn on a canvas, in the colours that these properties name.
  function judgeTable(table) {
    const colour = (name) => rgba(style(table).getPropertyValue(`--gdg-${name}`));
    for (const [text, ground] of [["text-dark", "bg-cell"], ["text-header", "bg-header"]]) {
      const below = seen(table, colour(ground));
      judge(table, `The table's ${text}`, contrast(over(colour(text), below), below), 4.5);
    }
  }

  // Colours that are still fading in would be judged half-way.
  for (const animation of document.getAnimations()) if (animation.effect.getComputedTiming().endTime < Infinity) animation.finish();

  for (const element of everyElement(document.body)) {
    if (element.matches("input:is([type=checkbox], [type=radio], [type=range]):enabled")) judgeStandIn(element);
    const text = [...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE).map((node) => node.data).join("").trim();
    const isField = element.matches("textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])");
    const isIcon = element.matches(":is(button, a, summary) svg");
    const isTable = element.style.getPropertyValue("--gdg-text-dark");
    const isDatePart = element.matches("[role=spinbutton]:not(input)");
    if (!(text || isField || isIcon || isTable) || !isJudged(element)) continue;
    if (text) judgeText(element, text);
    if (isField && element.value) judgeText(element, element.value);
    if (isField && !element.value && element.placeholder) {
      const look = style(element, "::placeholder");
      judgeText(element, element.placeholder, look, look.opacity);
    }
    if (isField || isDatePart) judgeField(element);
    if (isIcon) judgeIcon(element);
    if (isTable) judgeTable(element);
  }
  return { judged, faults: [...faults] };
}
