// The order in which a review goes through a change.

import { isDeepStrictEqual } from "node:util";
import type { Range } from "vscode-languageclient";
import type { Change, ChangedFile, Lines, Part } from "./protocol";

/** A hunk, the first place of a repeat, or a file that has no changed lines. */
export interface Stop {
  uri: string;
  old?: Lines;
  new: Lines;
  read: boolean;
  part: Part;
}

/** Where the user is. On the base's side of a diff, the line counts in the old text. */
export interface Cursor {
  uri: string;
  side: "old" | "new";
  line: number;
  /** The last line of that text, which stands for a gap below it. */
  lastLine: number;
  /** What the review last led to. Several repeats and a hunk may share a line. */
  visited?: Part;
}

/** A range that ends at the start of a line leaves that line out. */
export function linesOf({ start, end }: Range): Lines {
  return { line: start.line, count: end.line - start.line + (end.character > 0 ? 1 : 0) };
}

export function stopsOfFile({ uri, hunks, counts, read, oldUri }: ChangedFile): Stop[] {
  if (hunks.length === 0) {
    const onlyRepeats = counts.repeated > 0 && oldUri === undefined;
    return onlyRepeats ? [] : [{ uri, new: { line: 0, count: 0 }, read, part: { uri } }];
  }
  return hunks.map((hunk) => {
    const { line, count } = hunk.new;
    const end = count > 1 ? { line: line + count - 1, character: 1 } : { line, character: 0 };
    return { ...hunk, uri, part: { uri, range: { start: { line, character: 0 }, end } } };
  });
}

/** Returns the repeats, and then the rest of each file. */
export function stopsOf({ repeats, files }: Change): Stop[] {
  const firstPlaces = repeats.flatMap(({ id, places, read }) =>
    places.slice(0, 1).map(({ uri, range }) => ({ uri, new: linesOf(range), read, part: { repeat: id } })),
  );
  return [...firstPlaces, ...files.flatMap(stopsOfFile)];
}

/** Tells whether a stop of the cursor's file lies above it (-1), under it (0) or below it (1). */
function bearing(stop: Stop, cursor: Cursor): number {
  if ("uri" in stop.part && !stop.part.range) {
    return 0;
  }
  const { line, count } = stop[cursor.side] ?? stop.new;
  const first = Math.min(line, cursor.lastLine);
  return first > cursor.line ? 1 : first + Math.max(count, 1) <= cursor.line ? -1 : 0;
}

export function stopAt(stops: Stop[], cursor: Cursor): Stop | undefined {
  const here = stops.filter((stop) => stop.uri === cursor.uri && bearing(stop, cursor) === 0);
  const visited = here.find(({ part }) => isDeepStrictEqual(part, cursor.visited));
  return visited ?? here.find(({ part }) => "uri" in part) ?? here[0];
}

/** Returns the stops after the cursor, or before it, the nearest first. Outside the change, that is all of them. */
export function stopsFrom(change: Change, cursor: Cursor | undefined, step: 1 | -1): Stop[] {
  const all = stopsOf(change);
  const stops = step === 1 ? all : all.reverse();
  const order = new Map(change.files.map(({ uri }, index) => [uri, index]));
  const file = order.get(cursor?.uri ?? "");
  if (!cursor || file === undefined) {
    return stops;
  }
  const here = stopAt(stops, cursor);
  if (here) {
    return stops.slice(stops.indexOf(here) + 1);
  }
  const direction = (stop: Stop): number => {
    return "repeat" in stop.part ? -1 : Math.sign((order.get(stop.uri) ?? 0) - file) || bearing(stop, cursor);
  };
  return stops.filter((stop) => direction(stop) === step);
}
