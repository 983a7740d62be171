// Kindred's extensions to LSP, as docs/protocol.md describes them. Lines count from 0.

import type { Location, Range, TextDocumentIdentifier } from "vscode-languageclient";

export interface Place extends Location {
  name?: string;
  similarity?: number;
}

export interface Unit extends Place {
  copies: Place[];
}

export interface Family {
  id: string;
  similarity: number;
  members: Place[];
}

/** A run of lines; with count 0, the gap above that line. */
export interface Lines {
  line: number;
  count: number;
}

export interface Line {
  line: number;
  text: string;
  class: "kept" | "new" | "removed" | "edited" | "moved" | "reformatted";
  spans: [number, number][];
  partner?: number;
  move?: number;
  /** The other end of a move between files. */
  elsewhere?: { uri: string; line: number };
}

export interface Hunk {
  old: Lines;
  new: Lines;
  deleted: Line[];
  inserted: Line[];
  rows: [number, number][];
}

export interface Diff {
  exact: boolean;
  hunks: Hunk[];
  moves: { from: Lines; to: Lines; similarity: number }[];
}

export interface DocumentDiff extends Diff {
  textDocument: { uri: string; version: number | null };
  base: string;
  baseText: string;
  /** Why the document has lost its base. It then has no hunks, but is not unchanged. */
  error?: string;
}

/** Lines that an edit lands on, as the server saw them. */
export interface Expected extends Location {
  text: string;
}

export interface ActionData {
  expected: Expected[];
}

export interface ChangedFile {
  uri: string;
  path: string;
  oldUri?: string;
  status: string;
  untracked: boolean;
  unsaved: boolean;
  binary: boolean;
  special: boolean;
  remarks: string[];
  counts: Record<"new" | "removed" | "edited" | "moved" | "reformatted" | "repeated", number>;
  read: boolean;
  /** Without what repeats account for. */
  hunks: { old: Lines; new: Lines; read: boolean }[];
}

export interface Repeat {
  id: string;
  title: string;
  old: string;
  new: string;
  places: Location[];
  left: Location[];
  read: boolean;
}

export interface Note extends Location {
  id: string;
  text: string;
  outdated: boolean;
  resolved: boolean;
}

export interface Change {
  base: string;
  files: ChangedFile[];
  repeats: Repeat[];
  stale: { name: string; left: Location[] }[];
  notes: Note[];
  problems: string[];
}

/** A file, the hunks that a range of it touches, or all places of a repeat. */
export type Part = { uri: string; range?: Range } | { repeat: string };

interface InDocument {
  textDocument: TextDocumentIdentifier;
}

export interface Requests {
  "kindred/diff": { params: InDocument; result: DocumentDiff };
  "kindred/compare": { params: { place: Location; copy: Location }; result: Diff & { oldText: string; newText: string } };
  "kindred/copies": { params: InDocument; result: { units: Unit[] } };
  "kindred/families": { params: object; result: { families: Family[] } };
  "kindred/find": { params: InDocument & { range: Range }; result: { matches: Place[] } };
  "kindred/base": { params: { base: string }; result: null };
  "kindred/change": { params: object; result: Change };
  "kindred/mark": { params: Part & { undo: boolean }; result: null };
  "kindred/stage": { params: Part & { undo: boolean }; result: null };
  "kindred/note": { params: Location & { text: string }; result: { id: string } };
  "kindred/resolve": { params: { id: string; undo: boolean }; result: null };
  "workspace/executeCommand": { params: { command: string; arguments: unknown[] }; result: null };
}
