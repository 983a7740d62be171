// Copying gives the text of one side as its file has it: that of the line where the selection starts.

/** @param {Node} node @returns {HTMLElement} */
const elementOf = (node) => (node instanceof Element ? node : node.parentElement);
const sideOf = (node) => (elementOf(node).closest(".before") ? "before" : "after");
const lineHolders = "[data-n], .lines";
const leftOut = "[hidden], .box:not([open]), .places:not([open])";

document.addEventListener("pointerdown", (event) => {
  if (!event.shiftKey) main.dataset.from = event.target.closest(lineHolders) ? sideOf(event.target) : "";
});

/** Returns what a range has of a node, as it is shown. @param {Node} node @param {Range} range */
function shownPart(node, range) {
  const part = new Range();
  part.selectNodeContents(node);
  if (node.contains(range.endContainer)) part.setEnd(range.endContainer, range.endOffset);
  const end = part.toString().length;
  if (node.contains(range.startContainer)) part.setStart(range.startContainer, range.startOffset);
  const text = part.toString();
  return { text, start: end - text.length, end };
}

/** Returns what a range has of a node, with what is spelled out as it was. @param {Node} node @param {Range} range */
function sourcePart(node, range) {
  if (!range.intersectsNode(node)) return "";
  const hasSpelling = node.querySelector?.("[data-source]");
  if (hasSpelling) return [...node.childNodes].map((child) => sourcePart(child, range)).join("");
  const { text, start, end } = shownPart(node, range);
  if (node.dataset?.source === undefined) return text;
  const source = [...JSON.parse(node.dataset.source)];
  if (text === node.textContent) return source.join("");
  const spellings = [...node.textContent.matchAll(/<U\+[0-9A-F]{4,6}>|\\x[0-9A-F]{2}|./gsu)];
  if (spellings.length !== source.length) return text; // The line was cut.
  return source.filter((_, i) => spellings[i].index >= start && spellings[i].index < end).join("");
}

/** Returns the lines of one side that a selection touches, those in closed folds too. @param {Selection} selection */
function selectedLines(selection) {
  const range = selection.getRangeAt(0);
  const anchor = elementOf(selection.anchorNode);
  const around = elementOf(range.commonAncestorContainer);
  if (around.closest(lineHolders)) return [around.closest(lineHolders)];
  drawWhere((part) => range.intersectsNode(part) && !part.closest(leftOut));
  const other = sideOf(anchor) === "before" ? ".after" : ".before";
  // The source of a move is shown where it arrives, but is no part of the old text there.
  const isSource = (element) => Boolean(element.closest("[data-n][data-old-path]"));
  const belongs = (line) =>
    !line.matches(`${other}, [data-s="⋯"]`) && isSource(line) === isSource(anchor) &&
    !line.parentElement.closest(leftOut);
  const within = anchor.closest(".panel, .sample") ?? around;
  return all(lineHolders, within).filter((line) => range.intersectsNode(line) && belongs(line));
}

document.addEventListener("copy", (event) => {
  const selection = getSelection();
  const lines = selection.isCollapsed ? [] : selectedLines(selection);
  if (lines.length === 0) return;
  const range = selection.getRangeAt(0);
  const side = sideOf(selection.anchorNode);
  const textOf = (line) => {
    // Inline, the selection may end within the new line that stands for both.
    const twin = line.matches(".same > .before") && line.nextElementSibling;
    const endsInTwin = twin && twin.contains(range.endContainer) && !line.checkVisibility();
    if (endsInTwin && twin.textContent === line.textContent) return sourcePart(twin, range);
    const hasEnd = line.matches("[data-n]") && !line.contains(range.endContainer);
    const text = sourcePart(line, range) + (hasEnd ? "\n" : "");
    return line.closest(`[data-crlf~="${side}"]`) ? text.replaceAll("\n", "\r\n") : text;
  };
  event.clipboardData.setData("text/plain", lines.map(textOf).join(""));
  event.preventDefault();
});
