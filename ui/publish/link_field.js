export default function ({ parentElement, data }) {
  const [input, button] = ["input", "button"].map((tag) => parentElement.querySelector(tag));
  if (input.value !== data.url) input.value = data.url;
  input.onfocus = () => input.select();
  button.onclick = async () => {
    input.select();
    // Over plain HTTP a browser has only the older way.
    const copied = await navigator.clipboard?.writeText(data.url).then(() => true, () => false) || document.execCommand("copy");
    button.textContent = copied ? "Copied" : "Ctrl+C";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  };
}
