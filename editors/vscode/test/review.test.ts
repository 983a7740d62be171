// Run by TestVSCode in editors/, on testdata/branch.txtar. Each step builds on the one before.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { after, before } from "node:test";
import { press, step, vscode } from "./steps";
import { eventually } from "./workbench";

const row = (text: string) => vscode.page.locator(".sidebar").getByRole("treeitem").filter({ hasText: text }).first();
const box = (text: string, checked: boolean) => row(text).getByRole("checkbox", { checked });
const side = (which: "original" | "modified") => vscode.page.locator(`.monaco-diff-editor .editor.${which}`);
const staged = () => execFileSync("git", ["diff", "--cached", "--numstat"], { encoding: "utf8" });

/** Waits until the cursor is on a line of a file's diff. */
async function at(file: string, line: number): Promise<void> {
  await vscode.page.locator(".tab.active", { hasText: file }).waitFor();
  await vscode.page.locator(".statusbar").getByText(`Ln ${line}, Col`).waitFor();
}

before(() => vscode.start(process.cwd()));
after(() => vscode.stop());

step("a review lists the branch, and opens at the repeat", async () => {
  await vscode.run("Kindred: Review Branch");
  await at("jobs.py (review)", 2);
  await side("original").getByText("push_task").first().waitFor();
  await vscode.page.getByText("0 of 6 files read").waitFor();
  await row("z 100%s $(bug) é.txt").waitFor();
});

step("next and previous cross files", async () => {
  await press("Alt+F5");
  await at("gone.txt (deleted)", 1);
  await side("original").getByText("Nobody").waitFor();
  await press("Alt+F5");
  await at("limits.py", 2);
  await press("Alt+F5");
  await at("limits.py", 11);
  await press("Alt+F5");
  await at("text.py", 3);
  await press("Shift+Alt+F5");
  await at("limits.py", 11);
});

step("a repeat is a group with what it left, and its box marks its places", async () => {
  await row("enqueue").locator(".monaco-tl-twistie").click();
  await row("replay.py:2").filter({ hasText: "still stands" }).waitFor();
  await box("enqueue", false).click();
  await box("repeated", true).waitFor();
  await vscode.page.getByText("1 of 6 files read").waitFor();
});

step("hunks are marked one by one, and a box takes that back", async () => {
  await row("limits.py").click();
  await at("limits.py", 2);
  await press("Alt+F6");
  await at("limits.py", 11);
  await box("limits.py", false).waitFor();
  await press("Alt+F6");
  await at("text.py", 3);
  await box("limits.py", true).click();
  await vscode.page.getByText("1 of 6 files read").waitFor();
});

step("a function says which file it came from", async () => {
  await row("titles.py").click();
  await eventually(async () => {
    const notes = await side("modified")
      .locator(".view-line span")
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span, "::after").content));
    assert.match(notes.join(), /moved from text\.py:\d/);
  });
});

step("a note is a thread, keeps markup as text, and is resolved", async () => {
  const text = "Why <b>more</b>? [See](command:kindred.restart)";
  const thread = vscode.page.locator(".review-widget");
  await row("limits.py").click();
  await at("limits.py", 2);
  await vscode.run("Comments: Add Comment on Current Selection");
  await thread.locator(".comment-form .monaco-editor").click();
  await vscode.page.keyboard.insertText(text);
  await thread.getByRole("button", { name: "Add Note" }).click();
  await thread.locator(".comment-body", { hasText: text }).waitFor();
  assert.equal(await thread.locator(".comment-body a, .comment-body b").count(), 0);
  await thread.getByRole("button", { name: "Resolve Note" }).click();
  await thread.locator(".comment-body").waitFor({ state: "hidden" });
});

step("the tree follows the disk, and stages a file", async () => {
  await box("titles.py", false).click();
  await vscode.page.getByText(/[23] of 6 files read/).waitFor();
  writeFileSync("titles.py", readFileSync("titles.py", "utf8").replace(" | ", " / "));
  await box("titles.py", false).waitFor();
  await row("titles.py").hover();
  await row("titles.py").getByRole("button", { name: "Stage Change", exact: true }).click();
  await eventually(() => assert.equal(staged(), "1\t1\ttitles.py\n"));
});

step("a binary file, a link and a rename are shown and marked", async () => {
  execFileSync("sh", ["-c", "printf '\\0' > a.bin && ln -s limits.py b.png && git mv replay.py c.py"]);
  await row("renamed").waitFor();
  await row("a.bin").click();
  await vscode.page.locator(".tab.active", { hasText: "a.bin" }).waitFor();
  await press("Alt+F6");
  await box("a.bin", true).waitFor();
  await vscode.code.getByText("symbolic link to limits.py").waitFor();
  await box("b.png", false).click();
  await vscode.page.getByText("3 of 9 files read").waitFor();
  await row("renamed").click();
  await at("c.py (was replay.py)", 1);
  await box("renamed", false).click();
  await vscode.page.getByText("4 of 9 files read").waitFor();
});

step("a quick fix finishes the sweep", async () => {
  await vscode.insist(async () => {
    await press("Escape");
    await row("c.py:2").filter({ hasText: "still stands" }).click();
    await vscode.code.getByText("push_task").click();
    await press("Control+.");
    await vscode.page.locator(".action-widget").getByText("Make the same edit here").waitFor();
  });
  await vscode.clickOnce(vscode.page.locator(".action-widget").getByText("Make the same edit here"));
  await vscode.code.getByText("enqueue").waitFor();
  await row("still stands").waitFor({ state: "detached" });
});

step("the review outlasts its server, and ends", async () => {
  await vscode.run("Kindred: Restart Server");
  writeFileSync("later.txt", "One more.\n");
  await vscode.page.getByText(/of 10 files read/).waitFor();
  await vscode.run("Kindred: End Review");
  await vscode.page.getByText("Read all that this branch has changed.").waitFor();
});
