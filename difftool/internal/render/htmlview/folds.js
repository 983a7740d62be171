// A fold holds its lines as runs of text, which cost little and can be searched. A run becomes rows when it is seen.

/** @param {HTMLElement} lines @returns {string[]} The markup of each line. */
const markupOf = (lines) => lines.innerHTML.split("\n").slice(0, -1);

/** @param {HTMLElement} lines */
function drawRows(lines) {
  const cell = (side, first, i, code) =>
    first ? `<div data-n="${Number(first) + i}" class="${side}"><code>${code}</code></div>` : "<div></div>";
  const cells = (code, i) => cell("before", lines.dataset.old, i, code) + cell("after", lines.dataset.new, i, code);
  const row = (code, i) => `<div class="row same">${cells(code, i)}</div>`;
  inSight.delete(lines);
  lines.innerHTML = markupOf(lines).map(row).join("");
  lines.className = "run";
}

// While the browser's search has the focus, the text stays, or its match would be lost.
const inSight = new Set();
let hasLostFocus = false;
const drawInSight = () => hasLostFocus || inSight.forEach(drawRows);
for (const type of ["blur", "focus"]) {
  addEventListener(type, () => {
    hasLostFocus = type === "blur";
    drawInSight();
  });
}
main.addEventListener("contentvisibilityautostatechange", ({ target, skipped }) => {
  if (!target.matches(".lines[data-new]")) return;
  if (skipped) inSight.delete(target);
  else inSight.add(target);
  drawInSight();
}, true);
main.addEventListener("click", ({ target }) => {
  const first = target.closest(".fold > summary")?.nextElementSibling;
  if (first?.matches(".lines")) drawRows(first);
});

const countOf = (lines) => Number(lines.style.getPropertyValue("--rows"));
drawLine = (holder, side, number) => {
  const holds = (lines) => number >= lines.dataset[side] && number - lines.dataset[side] < countOf(lines);
  all(".lines", holder).filter(holds).forEach(drawRows);
};

/**
 * Fills in what a file's body under some switches has in common with its whole body.
 * @param {HTMLElement} body @param {HTMLElement} whole
 */
function borrow(body, whole) {
  const hunks = all(".hunk", whole);
  for (const stub of all("[data-hunk]", body)) stub.replaceWith(hunks[stub.dataset.hunk].cloneNode(true));
  const text = [];
  for (const cell of all(".after[data-n]", whole)) {
    text[cell.dataset.n] = cell.firstChild.innerHTML.replace(/<\/?ins>/g, "");
  }
  for (const lines of all(".lines[data-new]", whole)) {
    markupOf(lines).forEach((code, i) => (text[Number(lines.dataset.new) + i] = code));
  }
  for (const lines of all(".lines:empty", body)) {
    const first = Number(lines.dataset.new);
    lines.innerHTML = `${text.slice(first, first + countOf(lines)).join("\n")}\n`;
  }
}

let areFoldsOpen = false; // For those that are yet to be drawn.
onKey("e", () => {
  const folds = all(".fold");
  areFoldsOpen = folds.length > 0 ? folds.some((fold) => !fold.open) : !areFoldsOpen;
  for (const fold of folds) fold.open = areFoldsOpen;
});
