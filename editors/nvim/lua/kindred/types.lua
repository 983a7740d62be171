---@meta
-- Kindred's extensions to LSP, as docs/protocol.md describes them. Lines count from 0, columns in UTF-16.

---@class kindred.Place
---@field uri string
---@field range lsp.Range Whole lines; the end is on the last.
---@field name? string
---@field similarity? number
---@field selectionRange? lsp.Range The edit, in the code around one.

---@class kindred.Unit: kindred.Place
---@field copies kindred.Place[]

---@class kindred.Lines
---@field line integer
---@field count integer With 0, the gap above the line.

---@class kindred.Line
---@field line integer
---@field text string
---@field class? 'kept'|'new'|'removed'|'edited'|'moved'|'reformatted' Absent outside hunks.
---@field spans? integer[][]
---@field move? integer

---@class kindred.Hunk
---@field old kindred.Lines
---@field new kindred.Lines
---@field deleted kindred.Line[]
---@field inserted kindred.Line[]
---@field rows integer[][]

---@class kindred.Diff
---@field exact boolean
---@field hunks kindred.Hunk[]
---@field moves { from: kindred.Lines, to: kindred.Lines, similarity: number }[]

---@class kindred.DocumentDiff: kindred.Diff
---@field textDocument { uri: string, version: integer? }
---@field base string
---@field baseText string
---@field error? string Why the document has lost its base.

---@class kindred.Expected Lines that an edit lands on, as the server saw them.
---@field uri string
---@field range lsp.Range
---@field text string
