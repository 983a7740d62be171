const filter = document.getElementById("filter");
const links = [...document.querySelectorAll("nav li")];
const cards = [...document.querySelectorAll(".card")];
const headings = cards.map((card) =>
  [...card.querySelectorAll("summary, h2, li, .note")].map((heading) => heading.textContent).join(" ").toLowerCase());

// A finding is shown if its headings hold every word, and none of those with a minus.
function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/).filter((word) => word && word !== "-");
  const holds = (text, word) => (word.startsWith("-") ? !text.includes(word.slice(1)) : text.includes(word));
  cards.forEach((card, i) => {
    card.hidden = !words.every((word) => holds(headings[i], word));
    links[i].hidden = card.hidden;
  });
  const shown = cards.filter((card) => !card.hidden).length;
  document.getElementById("shown").textContent = words.length ? `${shown} of ${cards.length}` : "";
}
filter.addEventListener("input", applyFilter);
filter.addEventListener("keydown", (event) => event.stopPropagation()); // What is typed here is no shortcut.
document.addEventListener("keydown", (event) => {
  if (event.key !== "/") return;
  event.preventDefault();
  filter.select();
  filter.focus();
});
links.forEach((link, i) => link.addEventListener("click", () => (cards[i].open = true)));
document.querySelector("#files table")?.addEventListener("click", (event) => {
  if (!event.target.matches("button")) return;
  filter.value = event.target.textContent + ":";
  document.getElementById("files").open = false;
  applyFilter();
});
applyFilter(); // A reload may keep what was typed.
