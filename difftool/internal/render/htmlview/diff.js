/**
 * Goes to the next or the previous of some places, from the top of the window. Only what is near is measured, since
 * measuring lays it out.
 * @param {(box: HTMLElement) => HTMLElement[]} placesIn @param {boolean} forward
 */
function step(placesIn, forward) {
  const bar = parseFloat(getComputedStyle(root).scrollPaddingTop);
  const from = placeArrivedAt(); // Near the end of the page, it could not come to the top.
  const isAhead = (place) => {
    const way = forward ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
    if (from) return from.compareDocumentPosition(place) & way;
    const run = place.closest(".run")?.getBoundingClientRect();
    if (run && (forward ? run.bottom < 0 : run.top > innerHeight)) return false;
    const distance = topOf(place) - bar - parseFloat(getComputedStyle(place).scrollMarginTop);
    return (forward ? distance : -distance) > 4; // Heights are rounded, and shift a little as they are measured.
  };
  const { shown, at } = readersPlace();
  const start = from ? Math.max(shown.indexOf(from.closest(".box")), 0) : at;
  for (const box of forward ? shown.slice(start) : shown.slice(0, start + 1).reverse()) {
    const place = forward ? placesIn(box).find(isAhead) : placesIn(box).findLast(isAhead);
    if (!place) continue;
    (place === box ? box.firstElementChild : place).focus({ preventScroll: true });
    goTo(place, "start");
    return;
  }
}

/** @param {HTMLElement} box */
function hunksIn(box) {
  drawBox(box);
  return box.open ? all(".hunk", box) : [];
}
onKey("j", () => step(hunksIn, true));
onKey("k", () => step(hunksIn, false));
onKey("n", () => step((box) => [box], true));
onKey("p", () => step((box) => [box], false));

const inline = document.getElementById("inline");
function applyInline() {
  root.dataset.inline = inline.checked;
  forGood.set("inline", inline.checked);
}
inline.checked = forGood.get("inline");
applyInline();
inline.addEventListener("input", applyInline);
onKey("v", () => inline.click());

// Kindred has drawn each file for every choice of switches that changes it. A set of choices has a bit for each.
const has = (choices, choice) => (choices >> choice) % 2 === 1;
const drawings = new Map();

/** @param {HTMLElement} file @param {number} choice */
function showDrawing(file, choice) {
  const parts = () => [file.querySelector("summary small"), file.querySelector(".body")];
  if (!drawings.has(file)) drawings.set(file, parts());
  const template = all(":scope > template", file).find((one) => has(one.dataset.choices, choice));
  if (template && !drawings.has(template)) drawings.set(template, [...template.content.children]);
  const [counts, body] = drawings.get(template ?? file);
  const [shownCounts, shownBody] = parts();
  if (shownCounts !== counts) {
    shownCounts.replaceWith(counts);
    links.get(file)?.querySelector("small").replaceWith(counts.cloneNode(true));
  }
  if (shownBody === body || shownBody.matches(".deferred")) return;
  if (template?.content.contains(body)) {
    draw(body);
    borrow(body, drawings.get(file)[1]);
  }
  shownBody.replaceWith(body);
}

const switches = all("header [data-reason]");
let applied = 0;
main.addEventListener("draw", ({ target }) => {
  const file = target.closest(".file");
  if (file) showDrawing(file, applied);
  for (const fold of all(".fold", file ?? target)) fold.open = areFoldsOpen;
});
hideBy(switches, () => {
  const choice = switches.reduce((sum, box) => sum | (box.checked ? box.dataset.reason : 0), 0);
  if (choice === applied) return;
  applied = choice;
  for (const element of all("[data-hidden-by]")) element.hidden = has(element.dataset.hiddenBy, choice);
  for (const file of all("main > .file")) showDrawing(file, choice);
  for (const [box, link] of links) link.parentElement.hidden = box.hidden;
  for (const folder of all(".folder")) folder.hidden = !folder.querySelector("li:not([hidden]) > a");
});

// A tick is stored under a hash of the file's change, so it holds in another page only for the very same change.
const ticks = all(".tick input");

/** @param {HTMLInputElement} tick */
function applyTick(tick) {
  const file = tick.closest(".file");
  links.get(file).classList.toggle("ticked", tick.checked);
  file.open = !tick.checked;
  for (let cell = file.nextElementSibling; cell?.matches(".section"); cell = cell.nextElementSibling) {
    cell.open = file.open;
  }
}
function countTicks() {
  const count = ticks.filter((tick) => tick.checked).length;
  document.getElementById("ticked").value = count ? `${count} of ${ticks.length} ticked` : "";
}
for (const tick of ticks) {
  tick.checked = forGood.get(tick.value);
  if (tick.checked) applyTick(tick);
}
countTicks();
main.addEventListener("input", ({ target: tick }) => {
  forGood.set(tick.value, tick.checked);
  applyTick(tick);
  countTicks();
  tick.closest(".file").scrollIntoView({ block: "nearest" });
});
onKey("r", () => {
  const { shown, at } = readersPlace();
  const focused = document.activeElement.closest(".file");
  const isSeen = focused?.getBoundingClientRect().bottom > 0 && topOf(focused) < innerHeight;
  (isSeen ? focused : shown[at])?.querySelector(".tick input")?.click();
});
