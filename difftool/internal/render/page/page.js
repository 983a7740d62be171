"use strict";
function onKey(key, action) {
  document.addEventListener("keydown", (event) => {
    if (event.key === key && !event.ctrlKey && !event.metaKey && !event.altKey) action();
  });
}
function switchTheme() {
  const data = document.documentElement.dataset;
  const dark = data.theme ? data.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  data.theme = dark ? "light" : "dark";
}
onKey("t", switchTheme);
document.getElementById("theme")?.addEventListener("click", switchTheme);
