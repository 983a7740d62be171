import type { Diff, Line } from "./protocol";

/** One side of a row. A line outside every hunk has no class. */
export type Cell = Pick<Line, "line" | "text"> & Partial<Line>;

export interface Row {
  old?: Cell;
  new?: Cell;
}

/** Stands for unchanged rows that are left out. */
export interface Gap {
  skipped: number;
}

/** Lays two texts side by side as the server aligned them, with so many unchanged rows around each hunk. */
export function alignRows(diff: Diff, oldText: string, newText: string, context: number): (Row | Gap)[] {
  const oldLines = splitLines(oldText);
  const newLines = splitLines(newText);
  const rows: (Row | Gap)[] = [];
  let oldAt = 0;
  let newAt = 0;

  const keep = (count: number, head: number, tail: number): void => {
    // A gap takes a row itself, so it must hide at least two.
    const skipped = count - head - tail > 1 ? count - head - tail : 0;
    for (let i = 0; i < count; i++) {
      if (skipped > 0 && i === head) {
        rows.push({ skipped });
        i += skipped - 1;
      } else {
        rows.push({
          old: { line: oldAt + i, text: oldLines[oldAt + i] ?? "" },
          new: { line: newAt + i, text: newLines[newAt + i] ?? "" },
        });
      }
    }
  };

  for (const [index, hunk] of diff.hunks.entries()) {
    keep(hunk.old.line - oldAt, index === 0 ? 0 : context, context);
    for (const [deleted, inserted] of hunk.rows) {
      rows.push({ old: hunk.deleted[deleted], new: hunk.inserted[inserted] });
    }
    oldAt = hunk.old.line + hunk.old.count;
    newAt = hunk.new.line + hunk.new.count;
  }
  keep(oldLines.length - oldAt, context, 0);
  return rows;
}

function splitLines(text: string): string[] {
  const lines = text.split(/\r\n|\r|\n/);
  if (lines.at(-1) === "") {
    lines.pop();
  }
  return lines;
}
