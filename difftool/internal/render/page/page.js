"use strict";
// What all pages share: keys, what the browser remembers, and the index.
const root = document.documentElement;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const topOf = (element) => element.getBoundingClientRect().top;
const nav = document.querySelector("nav");
const main = document.querySelector("main");

/** @param {string} key @param {() => void} action */
function onKey(key, action) {
  document.addEventListener("keydown", (event) => {
    const isShortcut = !event.ctrlKey && !event.metaKey && !event.altKey && !event.target.matches("[type=search]");
    if (event.key !== key || !isShortcut) return;
    event.preventDefault();
    action();
  });
}

/**
 * Returns one of the browser's stores. Where that is refused, as in a sandboxed frame, it forgets.
 * @param {"localStorage" | "sessionStorage"} name
 */
function store(name) {
  const attempt = (action) => {
    try {
      return action(window[name]);
    } catch {
      return null;
    }
  };
  return {
    get: (key) => attempt((storage) => storage.getItem(`kindred ${key}`)) ?? "",
    set: (key, value) => attempt((storage) => storage[value ? "setItem" : "removeItem"](`kindred ${key}`, value)),
  };
}
const forGood = store("localStorage");
const forTab = store("sessionStorage");

// The inputs that hide something, each with what makes the page follow it.
const hiders = new Map();

/**
 * Keeps inputs and page in agreement, across reloads too. The inputs must have autocomplete="off", or the browser
 * restores them later, and tells nobody.
 * @param {HTMLInputElement[]} inputs @param {() => void} apply
 */
function hideBy(inputs, apply) {
  for (const input of inputs) {
    const key = `${location.pathname} ${input.id}`;
    const property = input.type === "checkbox" ? "checked" : "value";
    input[property] = forTab.get(key);
    input.addEventListener("input", () => {
      forTab.set(key, input[property]);
      apply();
      followReader();
    });
    hiders.set(input, property);
  }
  apply();
}

function showEverything() {
  for (const [input, property] of hiders) {
    if (!input[property]) continue;
    input[property] = "";
    input.dispatchEvent(new Event("input"));
  }
}

const heading = document.querySelector("h1");
heading.title = heading.textContent; // It may be cut short.

function switchTheme() {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : prefersDark;
  root.dataset.theme = isDark ? "light" : "dark";
  forGood.set("theme", root.dataset.theme);
}
root.dataset.theme = forGood.get("theme");
onKey("t", switchTheme);
document.getElementById("theme").addEventListener("click", switchTheme);

// The parts of the page in their order, and the link in the index to each.
const boxes = all("main > .box");
const boxOf = (link) => document.getElementById(link.getAttribute("href").slice(1));
const links = new Map(all("li a", nav).map((link) => [boxOf(link), link]));

/** Returns the boxes that are not hidden, and which of them is at the top of the window. */
function readersPlace() {
  const shown = boxes.filter((box) => !box.hidden);
  const top = Math.max(document.querySelector("header").getBoundingClientRect().bottom, 0);
  let low = 0;
  for (let high = shown.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (shown[middle].getBoundingClientRect().bottom > top + 1) high = middle;
    else low = middle + 1;
  }
  return { shown, at: low };
}

// The last place that the page went to, and where in the window that came to rest.
let arrival;

/** Yields the boxes up to a place, each with its parts, the nearest first. @param {HTMLElement} place */
function* partsUpTo(place) {
  const isBeyond = (part) => part.compareDocumentPosition(place) & Node.DOCUMENT_POSITION_PRECEDING;
  for (let box = place.closest(".box"); box; box = box.previousElementSibling) {
    if (box.hidden) continue;
    drawBox(box);
    yield box;
    if (box.open) yield* all(":scope > .hunk, .body > .run", box).filter((part) => !isBeyond(part)).reverse();
  }
}

/** The heights of what is out of sight are estimates. Just above a place, they must be true, or it slips away. */
function measureAbove(place) {
  const needless = new Set(all(".measured"));
  for (const part of partsUpTo(place)) {
    if (topOf(place) - part.getBoundingClientRect().bottom > innerHeight / 2) break;
    part.classList.add("measured");
    needless.delete(part);
  }
  for (const part of needless) part.classList.remove("measured");
}

/**
 * Scrolls twice, since the runs of a fold get their heights only once they are near.
 * @param {HTMLElement} place @param {"start" | "center"} block
 */
function goTo(place, block) {
  const mine = (arrival = { place });
  measureAbove(place);
  place.scrollIntoView({ block });
  requestAnimationFrame(() => requestAnimationFrame(() => {
    if (arrival !== mine) return;
    place.scrollIntoView({ block });
    mine.top = topOf(place);
  }));
}

/** Returns the place that the page went to, unless the reader has scrolled since. */
function placeArrivedAt() {
  if (!arrival?.place.checkVisibility()) return undefined;
  const hasScrolled = Math.abs(topOf(arrival.place) - arrival.top) > 2;
  return hasScrolled ? undefined : arrival.place;
}

let currentLink;
function followReader() {
  const { shown, at } = readersPlace();
  const link = links.get(shown.findLast((box, i) => i <= at && links.has(box))); // A notebook's cells have none.
  if (link === currentLink) return;
  currentLink?.removeAttribute("aria-current");
  currentLink = link;
  link?.setAttribute("aria-current", "true");
  showCurrentLink();
}

// Unlike scrollIntoView, this moves neither the page nor the place where Tab goes on.
function showCurrentLink() {
  if (!currentLink?.checkVisibility()) return;
  const { top, bottom } = currentLink.getBoundingClientRect();
  if (top < 0 || bottom > innerHeight) nav.scrollTop += top - innerHeight / 2;
}
addEventListener("scroll", followReader, { passive: true });
new ResizeObserver(followReader).observe(main);
nav.addEventListener("toggle", showCurrentLink);
nav.addEventListener("click", (event) => event.target.closest("a") && nav.togglePopover(false));
onKey("i", () => {
  if (!nav.checkVisibility()) nav.showPopover();
  (currentLink?.checkVisibility() ? currentLink : nav.querySelector("a")).focus();
});
