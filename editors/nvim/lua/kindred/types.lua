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
---@field elsewhere? { uri: string, line: integer } The other end of a move between files.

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

---@class kindred.File
---@field uri string
---@field path string
---@field oldUri? string
---@field status string
---@field untracked boolean
---@field unsaved boolean
---@field binary boolean
---@field special boolean
---@field remarks string[]
---@field counts table<string, integer> Lines by their class.
---@field read boolean
---@field hunks { old: kindred.Lines, new: kindred.Lines, read: boolean }[] Without what repeats account for.

---@class kindred.Repeat
---@field id string
---@field title string
---@field old string
---@field new string
---@field places lsp.Location[]
---@field left lsp.Location[]
---@field read boolean

---@class kindred.Note: lsp.Location
---@field id string
---@field text string
---@field outdated boolean
---@field resolved boolean

---@class kindred.Change
---@field base string
---@field files kindred.File[]
---@field repeats kindred.Repeat[]
---@field stale { name: string, left: lsp.Location[] }[]
---@field notes kindred.Note[]
---@field problems string[]

---@alias kindred.Part { uri: string, range: lsp.Range? }|{ repeat: string }
