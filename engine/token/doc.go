// Package token holds all that Kindred knows of any language. It cuts source text into weighted tokens, and tokens
// into units: functions, and blocks of other code.
//
//	name ──ForFile──▶ Language ──Tokens──▶ tokens ──Units──▶ units
//	                  (a table)            kind and hash     first token, last token, name
//
// Take this file, shapes.py:
//
//	import math
//	def area(r):  # of a circle
//	    return math.pi * r
//
// Its extension picks the table for Python. The one scanner that serves every language reads from that table what opens
// a comment or a string, and which words are keywords. It then tells names apart by their neighbours: one that is
// called, or follows a dot, says what the code does, and any other is a local name that a copy may well have changed.
//
//	text    import math  def      area  (  r      )  :  # of a circle  return   math   .  pi    *         r
//	kind    Import       Keyword  Name  ·  Local  ·  ·  Comment        Keyword  Local  ·  Name  Operator  Local
//	weight  0            1        3     0  1      0  0  0              1        1      0  3     1         1
//
// The table also says that "def" begins a function, and that indentation ends one. So there is one unit, from "def" to
// the last "r", and its name is "area".
//
// No input is an error. A string or comment left open ends with its line, and brackets that do not balance yield to
// indentation, so code that is being typed disturbs only its own function. Text of no known language is cut into words.
//
// For diffs, a [Layout] tells which white space the language ignores. In doubt, it says that white space has meaning.
//
// The work is done in the packages lang, units, spacing, paint and imports under engine/internal.
package token
