const $ = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const shown = (selector) => all(selector).filter((element) => element.checkVisibility());
const top = (element) => element.getBoundingClientRect().top;
const inView = (element) => element.checkVisibility() && top(element) > -1 && top(element) < innerHeight;
const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));

// line returns the first line in sight, among those of a selector, that has a text.
const line = (text, selector = "") => shown(`${selector}[data-n]`).find((cell) => cell.textContent.includes(text));

// atRest returns some measures of the page, once they have stayed the same for some frames.
async function atRest(measure) {
  let last;
  for (let same = 0; same < 3; ) {
    await frame();
    const now = JSON.stringify(measure());
    same = now === last ? same + 1 : 0;
    last = now;
  }
  return JSON.parse(last);
}

// soon reports whether something holds once the page has come to rest, or comes to hold. Only a failure takes long.
async function soon(holds) {
  const start = performance.now();
  for (let tries = 0; tries < 20 || performance.now() - start < 20_000; tries++) {
    await atRest(() => [scrollY, document.documentElement?.scrollHeight]);
    try {
      if (holds()) return true;
    } catch (error) {
      window.faults = String(error);
    }
  }
  return false;
}

// edge returns the point in the window before a text within a line, or after it.
function edge(cell, text, isEnd) {
  let at = cell.textContent.indexOf(text) + (isEnd ? text.length - 1 : 0);
  const nodes = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
  while (at >= nodes.nextNode().length) at -= nodes.currentNode.length;
  const range = new Range();
  range.setStart(nodes.currentNode, at);
  range.setEnd(nodes.currentNode, at + 1);
  const box = range.getBoundingClientRect();
  return [isEnd ? box.right - 1 : box.left + 1, box.top + box.height / 2];
}

// readable reports whether all text has the contrast that WCAG AA asks for.
function readable() {
  const luminance = (color) => {
    const linear = (part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    const [red, green, blue] = color.match(/[\d.]+/g).map((part) => linear(part / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  };
  const behind = (element) => {
    const color = getComputedStyle(element).backgroundColor;
    return color === "rgba(0, 0, 0, 0)" ? behind(element.parentElement) : color;
  };
  const isFaint = (element) => {
    const ink = getComputedStyle(element, element.matches("[data-n]") ? "::before" : null).color;
    const [dark, light] = [ink, behind(element)].map(luminance).sort((a, b) => a - b);
    return (light + 0.05) / (dark + 0.05) < 4.5;
  };
  const hasText = (element) => element.matches("[data-n]") || [...element.childNodes].some((one) => one.data?.trim());
  window.faults = shown("body *").filter(hasText).filter(isFaint).slice(0, 3).map((element) => element.outerHTML);
  return window.faults.length === 0;
}
