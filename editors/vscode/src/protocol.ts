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

interface InDocument {
  textDocument: TextDocumentIdentifier;
}

export interface Requests {
  "kindred/diff": { params: InDocument; result: DocumentDiff };
  "kindred/compare": { params: { place: Location; copy: Location }; result: Diff & { oldText: string; newText: string } };
  "kindred/copies": { params: InDocument; result: { units: Unit[] } };
  "kindred/families": { params: object; result: { families: Family[] } };
  "kindred/find": { params: InDocument & { range: Range }; result: { matches: Place[] } };
  "workspace/executeCommand": { params: { command: string; arguments: unknown[] }; result: null };
}
