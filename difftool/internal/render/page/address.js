// Addresses. A line's is "#PATH:12", or "#old:PATH:12" for the old side. In a finding, which may show the same line as
// another, the finding's id comes first. Paths are escaped already, colons included.

/** @param {HTMLElement} cell */
function addressOf(cell) {
  const old = cell.matches(".before") && cell.closest("[data-old-path]");
  const path = old ? `old:${old.dataset.oldPath}` : cell.closest("[data-path]")?.dataset.path;
  const finding = cell.closest("[data-kind]");
  if (!path || !cell.dataset.n) return "";
  return `${finding ? `${finding.id}:` : ""}${path}:${cell.dataset.line ?? cell.dataset.n}`;
}

// A page sets this if it holds lines that are no rows yet. It makes the row of one.
let drawLine = (_holder, _side, _number) => {};

/** Returns a path as the page escapes it, whatever a mail program has made of it. @param {string} path */
function respelled(path) {
  const escaped = (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return unescape(path).replace(/[^\w.~/-]/g, escaped);
}

/** @param {string} id @returns {HTMLElement | null} */
function findById(id) {
  if (!document.getElementById(id)) drawWhere((part) => markupIn(part).includes(` id="${id}"`));
  return document.getElementById(id) ?? document.getElementById(id.replace(/(?<=^file:).*/, respelled));
}

/** @param {string} address @returns {HTMLElement | undefined} */
function findLine(address) {
  const [, scope, path, number] = address.match(/^(?:([^:]+):)?([^:]+):(\d+)$/) ?? [];
  if (!path) return undefined;
  const isOld = scope === "old";
  const attribute = isOld ? "data-old-path" : "data-path";
  const within = (!isOld && scope && document.getElementById(scope)) || main;
  const mention = `${attribute}="${respelled(path)}"`;
  drawWhere((part) => part.closest(`[${mention}]`) || markupIn(part).includes(mention));
  const holders = all(`[${mention}]`, within);
  const numbered = `[data-line="${number}"], [data-n="${number}"]:not([data-line])`;
  const isMeant = (cell) => isOld === Boolean(cell.matches(".before") && cell.closest("[data-old-path]"));
  // A file comes before a repeat or a finding that quotes it.
  for (const holder of holders.sort((a, b) => b.matches(".file") - a.matches(".file"))) {
    drawLine(holder, isOld ? "old" : "new", Number(number));
    const cells = holder.matches(numbered) ? [holder] : all(numbered, holder);
    const cell = cells.find((one) => isMeant(one) && one.closest(`[${attribute}]`) === holder);
    if (cell) return cell;
  }
  return holders[0]?.closest(".box");
}

/** @param {HTMLElement} [cell] */
function markAddressed(cell) {
  document.querySelector(".addressed")?.classList.remove("addressed");
  cell?.classList.add("addressed");
}

function goToAddress() {
  const address = location.hash.slice(1);
  const find = () => findById(address) ?? findLine(address);
  let target = address ? find() : undefined;
  const lacksOldLine = address.startsWith("old:") && !target?.matches("[data-n]");
  if (lacksOldLine || target?.closest("[hidden]") || (address && !target)) {
    showEverything();
    target = find();
  }
  if (!target) return markAddressed();
  for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  if (!target.checkVisibility()) target = target.nextElementSibling ?? target; // Inline, one line stands for both.
  const isLine = target.matches("[data-n], .caption");
  markAddressed(isLine ? target : undefined);
  goTo(target, isLine ? "center" : "start");
}
addEventListener("hashchange", goToAddress);
addEventListener("DOMContentLoaded", goToAddress);
document.addEventListener("click", (event) => {
  if (event.target.closest("a")?.hash === location.hash) goToAddress();
  const code = event.target.matches("[data-n]") && event.target.firstChild;
  const isOnNumber = code && event.clientX < code.getBoundingClientRect().left;
  const address = isOnNumber && addressOf(event.target);
  if (!address) return;
  history.replaceState(null, "", `#${address}`);
  markAddressed(event.target);
});
