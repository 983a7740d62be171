// Run by TestVSCode in editors/, in a copy of testdata/shop.txtar. Each step builds on the one before.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before } from "node:test";
import type { Locator } from "playwright-core";
import { press, screenshot, step, vscode } from "./steps";
import { eventually } from "./workbench";

/** Waits until the Problems count of the status bar has so many warnings. */
async function expectWarnings(count: number): Promise<void> {
  await vscode.page.locator("#status\\.problems", { hasText: new RegExp(`^\\s*\\d+\\s+${count}(\\s|$)`) }).waitFor();
}

/** Waits until the editor has so many word marks, which it draws as boxes behind the text. */
async function expectWordMarks(count: number): Promise<void> {
  await eventually(async () => {
    const colours = await vscode.code
      .locator(".view-overlays .cdr")
      .evaluateAll((boxes) => boxes.map((box) => getComputedStyle(box).backgroundColor));
    assert.equal(colours.filter((colour) => colour.startsWith("rgba(79, 184, 106")).length, count);
  });
}

/**
 * Opens the menu of actions, and returns an entry. A quarter of a second after the cursor moves or the diagnostics change,
 * VS Code asks for the light bulb's actions, and within half a second more drops a request for the menu that is still open.
 * So on a slow machine the first try is lost; the next one follows no move.
 */
async function offeredAction(title: string): Promise<Locator> {
  const action = vscode.page.locator(".action-widget .monaco-list-row").filter({ hasText: title }).first();
  await vscode.insist(async () => {
    await press("Escape", "Control+.");
    await action.waitFor();
  });
  await screenshot(title);
  return action;
}

async function chooseAction(title: string): Promise<void> {
  await vscode.insist(async () => vscode.clickOnce(await offeredAction(title)));
}

/** Writes a file until its effect shows, since VS Code misses a write that comes before its watcher is ready. */
async function writeUntil(file: string, text: string, effect: () => Promise<void>): Promise<void> {
  await vscode.insist(async () => {
    writeFileSync(file, text);
    await effect();
  });
}

async function configureUntil(settings: object, effect: () => Promise<void>): Promise<void> {
  await vscode.insist(async () => {
    vscode.configure(settings);
    await effect();
  });
}

/** Opens a pane or an item of a tree, which a second click would close again. */
async function expand(item: Locator): Promise<void> {
  if ((await item.getAttribute("aria-expanded")) !== "true") {
    await item.click();
  }
}

before(async () => {
  // Were this obeyed, no step would find a server.
  mkdirSync(".vscode");
  writeFileSync(".vscode/settings.json", JSON.stringify({ "kindred.server.path": path.resolve("from-the-workspace") }));
  await vscode.start(process.cwd());
});

after(() => vscode.stop());

step("a copy is named, and the lens leads to it", async () => {
  await vscode.open("orders.go");
  await vscode.code.locator(".squiggly-hint").first().waitFor();
  await vscode.insist(async () => {
    await vscode.open("orders.go");
    await vscode.code.locator(".codelens-decoration a").first().click();
    await vscode.pick(/InvoiceTotal.*invoices\.go:6–23/);
    await vscode.focused("invoices.go");
  });
});

step("an edit of one copy warns", async () => {
  await vscode.open("orders.go", 9);
  await press("End", ...Array<string>(" 0 {".length).fill("ArrowLeft"), "=");
  await vscode.code.locator(".squiggly-warning").first().waitFor();
  await expectWordMarks(1);
  await press("Home");
  await vscode.insist(async () => {
    await press("Escape");
    await vscode.run("Show or Focus Hover");
    await vscode.page.locator(".monaco-hover .marker").filter({ hasText: "invoices.go:9" }).first().waitFor();
  });
});

step("a dismissed finding stays away until the list goes", async () => {
  await vscode.open("orders.go", 9);
  await chooseAction("Dismiss the finding for");
  await eventually(() => assert.match(readFileSync(".kindred-dismissed", "utf8"), /invoices\.go \(InvoiceTotal\)/));
  await expectWarnings(0);
  rmSync(".kindred-dismissed");
  await vscode.code.locator(".squiggly-warning").first().waitFor();
  await vscode.run("Notifications: Clear All Notifications");
});

step("the fix is refused if the twin changes while the menu is open", async () => {
  const original = readFileSync("invoices.go", "utf8");
  const replaced = "package shop\n" + "// Gone.\n".repeat(30);
  await vscode.insist(async () => {
    await writeUntil("invoices.go", original, () => expectWarnings(2));
    await vscode.open("orders.go", 9);
    const action = await offeredAction("Make the same change in");
    await writeUntil("invoices.go", replaced, () => expectWarnings(0));
    await vscode.clickOnce(action);
    await vscode.page.locator(".notification-toast", { hasText: "Nothing was changed: invoices.go is not as Kindred saw it" }).waitFor();
  });
  await screenshot("refused");
  assert.equal(await vscode.page.locator(".tab.dirty", { hasText: "invoices.go" }).count(), 0);
  await writeUntil("invoices.go", original, () => expectWarnings(2));
  await vscode.run("Notifications: Clear All Notifications");
});

step("the fix mends the twin, and shows it", async () => {
  await vscode.open("orders.go", 9);
  await chooseAction("Make the same change in");
  await vscode.focused("invoices.go");
  await vscode.page.locator(".statusbar").getByText("Ln 9, Col").waitFor();
  await expectWarnings(0);
  await vscode.insist(async () => {
    await vscode.run("File: Save All Files");
    await vscode.page.locator(".tab.dirty").first().waitFor({ state: "detached" });
  });
  assert.match(readFileSync("invoices.go", "utf8"), /if item\.Quantity <= 0 \{/);
});

step("a copy is compared side by side", async () => {
  await vscode.open("orders.go", 6);
  await chooseAction("Compare with");
  await vscode.view.locator(".old mark", { hasText: "InvoiceTotal" }).waitFor();
  await vscode.view.locator(".new mark", { hasText: "OrderTotal" }).waitFor();
});

step("a line number leads to its file", async () => {
  await vscode.insist(async () => {
    if (!(await vscode.code.isVisible())) {
      await vscode.view.locator("td.number.old a", { hasText: "22" }).click();
    }
    await vscode.page.locator(".tab.active", { hasText: "invoices.go" }).waitFor();
  });
  await vscode.page.locator(".statusbar").getByText("Ln 22, Col").waitFor();
  await vscode.run("Kindred: Compare with a Copy");
  await vscode.view.locator(".old mark", { hasText: "OrderTotal" }).waitFor();
});

step("similar code is found from a selection", async () => {
  await vscode.insist(async () => {
    await vscode.open("orders.go", 8);
    await press(...Array<string>(11).fill("Shift+ArrowDown"));
    await vscode.run("Kindred: Find Similar Code");
    await vscode.pick(/invoices\.go:8–18/);
    await vscode.focused("invoices.go");
  });
});

step("changed words and moves are drawn in the buffer", async () => {
  const lines = readFileSync("banner.go", "utf8").replace("today", "tomorrow").split("\n");
  lines.splice(16, 0, ...lines.splice(6, 7));
  writeFileSync("banner.go", lines.join("\n"));
  await vscode.open("banner.go");
  await expectWordMarks(1);
  await eventually(async () => {
    const notes = await vscode.code
      .locator(".view-line span")
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span, "::after").content));
    assert.ok(notes.includes('"moved from line 7"'));
  });
  await vscode.run("Kindred: Toggle Marks");
  await expectWordMarks(0);
  await vscode.run("Kindred: Toggle Marks");
  await expectWordMarks(1);
});

step("the weighted diff keeps markup as text, and follows the file", async () => {
  await vscode.run("Kindred: Show Weighted Diff");
  await vscode.view.locator(".text.new", { hasText: "🎉 <img src=x onerror=alert(1)> 100%s é sale tomorrow" }).waitFor();
  await vscode.view.getByText("moved from 7").waitFor();
  await eventually(async () => assert.deepEqual(await vscode.view.locator("mark").allInnerTexts(), ["today", "tomorrow"]));
  assert.equal(await vscode.view.locator("img").count(), 0);

  const edited = readFileSync("banner.go", "utf8").replace("shopping", "browsing");
  await writeUntil("banner.go", edited, () => vscode.view.locator("mark", { hasText: "browsing" }).waitFor());
});

step("the tree lists the family", async () => {
  await vscode.insist(async () => {
    await expand(vscode.page.locator(".pane-header", { hasText: "Kindred Families" }));
    await expand(vscode.page.getByRole("treeitem").filter({ hasText: "2 copies" }));
    await vscode.page.getByRole("treeitem").filter({ hasText: "orders.go:6–23" }).click();
    await vscode.page.locator('.monaco-editor[data-uri$="/orders.go"]').waitFor();
  });
});

const squiggle = () => vscode.code.locator(".squiggly-hint").first();
const noFamilies = () => vscode.page.getByText("No near-copies in this workspace.").waitFor();

step("settings reach the server, and can be taken back", async () => {
  await squiggle().waitFor();
  await configureUntil({ "kindred.similar.min-lines": 40 }, () => squiggle().waitFor({ state: "detached" }));
  await noFamilies();
  await configureUntil({}, () => squiggle().waitFor());
});

step("a wrong setting is reported as plain text", async () => {
  const toast = vscode.page.locator(".notification-toast", { hasText: "is malformed" }).first();
  await configureUntil({ "kindred.similar.exclude": ["{[link](command:kindred.restart)"] }, () => toast.waitFor());
  assert.equal(await toast.locator(".notification-list-item-message a").count(), 0);
});

step("a missing server is reported, and found once the setting is mended", async () => {
  const toast = vscode.page.locator(".notification-toast", { hasText: /no-such-server", which is not a program/ }).first();
  await configureUntil({ "kindred.server.path": path.resolve("no-such-server") }, () => toast.waitFor());
  await vscode.page.locator(".tree-explorer-viewlet-tree-view .message", { hasText: "not a program" }).waitFor();
  await screenshot("missing");
  await configureUntil({ "kindred.similar.min-lines": 40 }, noFamilies);
});

step("a setting that the server started with can be taken back", async () => {
  await configureUntil({}, () => squiggle().waitFor());
});
