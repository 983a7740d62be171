// Run by TestVSCode in editors/, in a copy of testdata/shop.txtar. Each step builds on the one before.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench";

const vscode = new Workbench();
let broken = false;

/** Declares a test that leaves a screenshot in $KINDRED_SCREENSHOTS, and is skipped after a failure. */
function step(name: string, body: () => Promise<void>): void {
  test(name, async (t) => {
    if (broken) {
      t.skip("an earlier step failed");
      return;
    }
    broken = true;
    await body().finally(() => screenshot(name));
    broken = false;
  });
}

async function screenshot(name: string): Promise<void> {
  if (process.env.KINDRED_SCREENSHOTS) {
    await vscode.page.screenshot({ path: path.join(process.env.KINDRED_SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) });
  }
}

async function press(...keys: string[]): Promise<void> {
  for (const key of keys) {
    await vscode.page.keyboard.press(key);
  }
}

/** Waits until the Problems count of the status bar has so many warnings. */
async function expectWarnings(count: number): Promise<void> {
  await eventually(async () => {
    const [, warnings] = (await vscode.page.locator("#status\\.problems").innerText()).trim().split(/\s+/);
    assert.equal(Number(warnings), count);
  });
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

async function chooseAction(title: string): Promise<void> {
  const action = vscode.page.locator(".action-widget .monaco-list-row").filter({ hasText: title }).first();
  // VS Code drops the request for the menu if the file's diagnostics change meanwhile, as they do after a save.
  await eventually(async () => {
    await press("Escape", "Control+.");
    await action.waitFor({ timeout: 5000 });
  });
  await screenshot(title);
  // The menu ignores the mouse until it has moved.
  await action.hover({ force: true });
  await action.click();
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
  await vscode.code.locator(".squiggly-info").first().waitFor();
  await vscode.code.locator(".codelens-decoration a").first().click();
  await vscode.pick(/InvoiceTotal.*invoices\.go:6–23/);
  await vscode.page.locator('.monaco-editor.focused[data-uri$="/invoices.go"]').waitFor();
});

step("an edit of one copy warns", async () => {
  await vscode.open("orders.go", 9);
  await press("End", ...Array<string>(" 0 {".length).fill("ArrowLeft"), "=");
  await vscode.code.locator(".squiggly-warning").first().waitFor();
  await expectWordMarks(1);
  await press("Home");
  await vscode.run("Show or Focus Hover");
  await vscode.page.locator(".monaco-hover .marker").filter({ hasText: "invoices.go:9" }).first().waitFor();
});

step("a dismissed finding stays away until the list goes", async () => {
  await press("Escape");
  await chooseAction("Dismiss the finding for");
  await expectWarnings(0);
  assert.match(readFileSync(".kindred-dismissed", "utf8"), /invoices\.go \(InvoiceTotal\)/);
  rmSync(".kindred-dismissed");
  await vscode.code.locator(".squiggly-warning").first().waitFor();
  await vscode.run("Notifications: Clear All Notifications");
});

step("the fix mends the twin", async () => {
  await chooseAction("Make the same change in");
  await expectWarnings(0);
  await vscode.run("File: Save All Files");
  await eventually(() => assert.match(readFileSync("invoices.go", "utf8"), /if item\.Quantity <= 0 \{/));
});

step("a copy is compared side by side", async () => {
  await vscode.open("orders.go", 6);
  await chooseAction("Compare with");
  await vscode.view.locator(".old mark", { hasText: "InvoiceTotal" }).waitFor();
  await vscode.view.locator(".new mark", { hasText: "OrderTotal" }).waitFor();
});

step("a line number leads to its file", async () => {
  await vscode.view.locator("td.number.old a", { hasText: "22" }).click();
  await vscode.page.locator('.monaco-editor.focused[data-uri$="/invoices.go"]').waitFor();
  await vscode.page.locator(".statusbar").getByText("Ln 22, Col").waitFor();
  await vscode.run("Kindred: Compare with a Copy");
  await vscode.view.locator(".old mark", { hasText: "OrderTotal" }).waitFor();
});

step("similar code is found from a selection", async () => {
  await vscode.open("orders.go", 8);
  await press(...Array<string>(11).fill("Shift+ArrowDown"));
  await vscode.run("Kindred: Find Similar Code");
  await vscode.pick(/invoices\.go:8–18/);
  await vscode.page.locator('.monaco-editor.focused[data-uri$="/invoices.go"]').waitFor();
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
  assert.deepEqual(await vscode.view.locator("mark").allInnerTexts(), ["today", "tomorrow"]);
  assert.equal(await vscode.view.locator("img").count(), 0);

  writeFileSync("banner.go", readFileSync("banner.go", "utf8").replace("shopping", "browsing"));
  await vscode.view.locator("mark", { hasText: "browsing" }).waitFor();
});

step("the tree lists the family", async () => {
  await vscode.page.locator(".pane-header", { hasText: "Kindred Families" }).click();
  await vscode.page.getByRole("treeitem").filter({ hasText: "2 copies" }).click();
  await vscode.page.getByRole("treeitem").filter({ hasText: "orders.go:6–23" }).click();
  await vscode.page.locator('.monaco-editor[data-uri$="/orders.go"]').waitFor();
});

step("settings reach the server, and can be taken back", async () => {
  const squiggle = vscode.code.locator(".squiggly-info").first();
  await squiggle.waitFor();
  vscode.configure({ "kindred.similar.min-lines": 40 });
  await squiggle.waitFor({ state: "detached" });
  await vscode.page.getByText("No near-copies in this workspace.").waitFor();
  vscode.configure({});
  await squiggle.waitFor();
});

step("a wrong setting is reported as plain text", async () => {
  vscode.configure({ "kindred.similar.exclude": ["{[link](command:kindred.restart)"] });
  const toast = vscode.page.locator(".notification-toast", { hasText: "is malformed" });
  await toast.waitFor();
  assert.equal(await toast.locator(".notification-list-item-message a").count(), 0);
});

step("a missing server is reported, and found once the setting is mended", async () => {
  vscode.configure({ "kindred.server.path": path.resolve("no-such-server") });
  await vscode.page.locator(".notification-toast", { hasText: /no-such-server", which is not a program/ }).waitFor();
  await vscode.page.locator(".tree-explorer-viewlet-tree-view .message", { hasText: "not a program" }).waitFor();
  await screenshot("missing");
  vscode.configure({ "kindred.similar.min-lines": 40 });
  await vscode.page.getByText("No near-copies in this workspace.").waitFor();
});

step("a setting that the server started with can be taken back", async () => {
  vscode.configure({});
  await vscode.code.locator(".squiggly-info").first().waitFor();
});
