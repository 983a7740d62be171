const filter = document.getElementById("filter");
const findings = boxes.map((box) => ({
  box,
  kind: box.dataset.kind,
  paths: all("h2 b", box).map((place) => place.textContent.replace(/:[\d-]+$/, "")),
  text: [links.get(box), ...all("summary, h2, .note", box)].map((part) => part.textContent).join(" ").toLowerCase(),
}));
const kinds = new Set(findings.map((finding) => finding.kind));
const listedPaths = all("#files button").map((file) => file.textContent);
const paths = new Set([...findings.flatMap((finding) => finding.paths), ...listedPaths]);

/** A word that is a whole path or a kind means just that. Any other may stand anywhere in the headings. */
function testFor(word) {
  if (paths.has(word)) return (finding) => finding.paths.includes(word);
  if (word.startsWith("-") && word !== "-") {
    const test = testFor(word.slice(1));
    return (finding) => !test(finding);
  }
  const lower = word.toLowerCase();
  return (finding) => (kinds.has(lower) ? finding.kind === lower : word === "-" || finding.text.includes(lower));
}

hideBy([filter], () => {
  const words = paths.has(filter.value) ? [filter.value] : filter.value.split(/\s+/).filter(Boolean);
  const tests = words.map(testFor);
  for (const finding of findings) {
    finding.box.hidden = !tests.every((test) => test(finding));
    links.get(finding.box).parentElement.hidden = finding.box.hidden;
  }
  const shown = boxes.filter((box) => !box.hidden).length;
  document.getElementById("shown").textContent = words.length ? `${shown} of ${boxes.length}` : "";
});
onKey("/", () => {
  filter.focus();
  filter.select();
});
document.querySelector("#files table")?.addEventListener("click", (event) => {
  if (!event.target.matches("button")) return;
  filter.value = event.target.textContent;
  document.getElementById("files").open = false;
  filter.dispatchEvent(new Event("input"));
});
