// What the tests in the real editor share.

import * as path from "node:path";
import { test } from "node:test";
import { Workbench } from "./workbench";

export const vscode = new Workbench();
let broken = false;

/** Declares a test that leaves a screenshot in $KINDRED_SCREENSHOTS, and is skipped after a failure. */
export function step(name: string, body: () => Promise<void>): void {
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

export async function screenshot(name: string): Promise<void> {
  if (process.env.KINDRED_SCREENSHOTS) {
    await vscode.page.screenshot({ path: path.join(process.env.KINDRED_SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) });
  }
}

export async function press(...keys: string[]): Promise<void> {
  for (const key of keys) {
    await vscode.page.keyboard.press(key);
  }
}
