// step moves the focus to the next or the previous of some elements: from the focus if it is in view, else from the top.
function step(selector, forward) {
  const all = [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
  const focus = document.activeElement;
  const box = focus.getBoundingClientRect();
  const inView = focus.closest("main") && box.bottom > 0 && box.top < innerHeight;
  const isAhead = (element) => {
    if (!inView) return (element.getBoundingClientRect().top > 0) === forward;
    return focus.compareDocumentPosition(element) & (forward ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING);
  };
  const next = forward ? all.find(isAhead) : all.findLast(isAhead);
  if (!next) return;
  next.focus({ preventScroll: true });
  (next.matches("summary") ? next.parentElement : next).scrollIntoView();
}
onKey("j", () => step(".hunk", true));
onKey("k", () => step(".hunk", false));
onKey("n", () => step(".file > summary", true));
onKey("p", () => step(".file > summary", false));
onKey("e", () => {
  const folds = [...document.querySelectorAll(".fold")];
  const open = folds.some((fold) => !fold.open);
  for (const fold of folds) fold.open = open;
});
// A selection keeps to the side that it starts on, so that code can be copied.
document.addEventListener("mousedown", (event) => {
  const cell = event.target.closest(".row > div");
  document.body.className = !cell ? "" : cell.previousElementSibling ? "from-right" : "from-left";
});
// applySwitches hides what Kindred left out under the same choice, and then the hunks and folders that are empty.
function applySwitches() {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const choice = all("nav input:checked").reduce((sum, box) => sum | box.value, 0);
  for (const element of all("[data-hidden-by]")) element.hidden = (element.dataset.hiddenBy >> choice) % 2 === 1;
  for (const hunk of all(".hunk")) hunk.hidden = [...hunk.children].every((row) => row.hidden);
  for (const file of all(".file")) document.querySelector(`nav a[href="#${file.id}"]`).parentElement.hidden = file.hidden;
  for (const folder of all(".folder")) folder.hidden = all("a", folder).every((link) => link.parentElement.hidden);
  const counts = document.querySelector("nav output");
  counts.value = counts.getAttribute(`data-${choice}`) ?? "";
}
document.querySelector("nav fieldset")?.addEventListener("change", applySwitches);
