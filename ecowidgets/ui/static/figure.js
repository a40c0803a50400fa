// Turn an explorer's panels, as they look on screen, into one self-contained image.

const PAINT = [
  "fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray",
  "stroke-linecap", "stroke-linejoin", "opacity", "font-family", "font-size", "font-weight",
  "font-style", "text-anchor", "dominant-baseline", "paint-order", "visibility", "display", "translate",
  "color", "overflow",
];

function withStylesInlined(source) {
  const copy = source.cloneNode(true);
  const copies = [copy, ...copy.querySelectorAll("*")];
  [source, ...source.querySelectorAll("*")].forEach((node, index) => {
    const style = getComputedStyle(node);
    const paint = PAINT.map((name) => `${name}:${style.getPropertyValue(name)}`);
    copies[index].setAttribute("style", paint.join(";"));
  });
  for (const node of copy.querySelectorAll(".ew-screen-only")) node.remove();
  return copy;
}

// A range for each line of an element's text, as the browser has wrapped it.
function linesOf(node) {
  const [words, lines] = [node.firstChild, []];
  if (words?.nodeType !== Node.TEXT_NODE) return [];
  for (const word of words.data.matchAll(/\S+/g)) {
    const range = new Range();
    range.setStart(words, word.index);
    range.setEnd(words, word.index + word[0].length);
    const sameLine = lines.length && Math.abs(lines.at(-1).getBoundingClientRect().top - range.getBoundingClientRect().top) < 4;
    if (sameLine) lines.at(-1).setEnd(words, range.endOffset);
    else lines.push(range);
  }
  return lines;
}

function figureOf(explorer, captionText) {
  const stage = explorer.querySelector(".ew-stage");
  const origin = stage.getBoundingClientRect();
  const margin = 16;
  const box = (node) => {
    const { left, top, width, height } = node.getBoundingClientRect();
    return { x: left - origin.left + margin, y: top - origin.top + margin, width, height };
  };
  const text = (like, x, y, words) => {
    const { color, fontFamily, fontSize, fontWeight } = getComputedStyle(like);
    const style = `fill:${color};font:${fontWeight} ${fontSize} ${fontFamily}`;
    return svg("text", { x, y, style, "dominant-baseline": "central" }, words);
  };
  const drawings = [...stage.querySelectorAll("svg")]
    .filter((node) => !node.ownerSVGElement && !node.closest(".ew-screen-only"))
    .map((node) => fill(withStylesInlined(node), box(node), []));
  const labels = [...stage.querySelectorAll(".ew-title, .ew-key:not(.ew-screen-only) > span")].flatMap((node) =>
    linesOf(node).map((line) => {
      const { x, y, height } = box(line);
      return text(node, x, y + height / 2, line.toString());
    }));
  const perLine = Math.floor(origin.width / 8.2);
  const lines = captionText.match(new RegExp(`\\S.{0,${perLine}}(?= |$)`, "g")) ?? [];
  const sentence = explorer.querySelector(".ew-sentence");
  const caption = lines.map((line, row) =>
    text(sentence, margin, origin.height + 2 * margin + 20 * row + 4, line),
  );
  const width = Math.ceil(origin.width + 2 * margin);
  const height = Math.ceil(origin.height + 2.5 * margin + 20 * lines.length);
  const paper = svg("rect", { width, height, fill: getComputedStyle(explorer).backgroundColor });
  const figure = svg("svg", { width, height }, paper, drawings, labels, caption);
  const markup = new XMLSerializer().serializeToString(figure);
  return { width, height, blob: new Blob([markup], { type: "image/svg+xml" }) };
}

async function asPng({ width, height, blob }) {
  const image = new Image();
  image.src = URL.createObjectURL(blob);
  await image.decode();
  const canvas = html("canvas", { width: 2 * width, height: 2 * height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}

// From memory, because Voila does not serve files that a kernel writes.
function save(blob, name) {
  const link = html("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
