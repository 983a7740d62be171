// A large page holds the markup of its parts in comments, which cost a browser next to nothing. A part is drawn when it
// comes near the window, or when something needs its elements.

/** @param {HTMLElement} part @returns {string} */
const markupIn = (part) => part.firstChild.data;

/** Draws a part unless that is done, and tells the page with a "draw" event. @param {HTMLElement} part */
function draw(part) {
  if (!part.classList.contains("deferred")) return;
  part.innerHTML = markupIn(part);
  part.classList.remove("deferred");
  part.dispatchEvent(new Event("draw", { bubbles: true }));
}

/** @param {(part: HTMLElement) => boolean} isNeeded */
const drawWhere = (isNeeded) => all(".deferred").filter(isNeeded).forEach(draw);

/** Draws what an open box shows outside its folds. @param {HTMLElement} box */
const drawBox = (box) => all(":scope[open] > .deferred", box).forEach(draw);

// The browser's search gets the bare text. Where it finds a match, the part is drawn, and it goes on into the rows.
for (const part of all(".deferred")) {
  part.insertAdjacentHTML("beforeend", `<pre hidden="until-found">${markupIn(part).replace(/<[^>]*>/g, "")}</pre>`);
}
main.addEventListener("beforematch", ({ target: { parentElement: part } }) => {
  if (!part.matches(".deferred")) return;
  part.scrollIntoView(); // A link to a text does not search again.
  draw(part);
});
main.addEventListener("contentvisibilityautostatechange", ({ target, skipped }) => skipped || draw(target), true);
// Some came near while the page was loading.
addEventListener("DOMContentLoaded", () => {
  drawWhere((part) => part.lastChild.checkVisibility({ contentVisibilityAuto: true }));
});
addEventListener("beforeprint", () => boxes.forEach(drawBox));
