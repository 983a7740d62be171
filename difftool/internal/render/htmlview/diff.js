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
// hideChores hides the rows that the switches name, and then the hunks, files and folders of which nothing is left.
function hideChores() {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const chosen = all("nav input:checked").reduce((sum, box) => sum | box.value, 0);
  const isChore = (element) => (element.dataset.chores & chosen) !== 0;
  const changes = ".row:has([data-s]), .caption";
  let rows = 0;
  for (const file of all(".file")) {
    for (const element of all("[data-chores]", file)) element.hidden = isChore(element);
    const hunks = all(".hunk", file);
    for (const hunk of hunks) hunk.hidden = chosen !== 0 && all(changes, hunk).every(isChore);
    const isEmptied = hunks.length > 0 && hunks.every((hunk) => hunk.hidden) && !file.querySelector(".note, .status");
    file.hidden = isChore(file) || isEmptied;
    document.querySelector(`nav a[href="#${file.id}"]`).parentElement.hidden = file.hidden;
    rows += all(".row:has([data-s])", file).filter((row) => file.hidden || row.hidden).length;
  }
  for (const folder of all(".folder")) folder.hidden = all("a", folder).every((link) => link.parentElement.hidden);
  const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
  document.querySelector("nav output").value = chosen ? `hidden: ${count(rows, "line")}, ${count(all(".file[hidden]").length, "file")}` : "";
}
document.querySelector("nav fieldset")?.addEventListener("change", hideChores);
