// Elements and numbers for the page.

const SVG_TAGS = ["svg", "path", "text", "circle"];
const GROUPED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 12 });

/** Text goes in as text, never as markup. */
function make(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.includes(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function rounded(value, digits) {
  return Number(value.toPrecision(digits));
}

function pretty(value, digits = 5) {
  if (!Number.isFinite(value)) return "–";
  const short = rounded(value, digits);
  const size = Math.abs(short);
  return size !== 0 && (size < 1e-3 || size >= 1e9) ? short.toExponential() : GROUPED.format(short);
}
