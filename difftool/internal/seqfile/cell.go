package seqfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

var (
	// A line that ends within a quoted cell, and the start of one up to the end of that cell.
	opensCell  = text.Pattern(`^(?: *"(?:[^"]|"")*" *[,;\t|]|(?:[^",;\t|][^,;\t|]*)?[,;\t|])* *"(?:[^"]|"")*$`)
	closesCell = text.Pattern(`^(?:[^"]|"")*" *(?:[,;\t|]|$)`)
	// What a spreadsheet shows for a failed formula, in any language: #N/A, #DIV/0!, #NAME?, #NV.
	sheetError = text.Pattern(`^(#[¡¿]?\p{Lu}[\p{Lu}\d_./]*[!?]|#\p{Lu}/\p{Lu}|#N[VBD]|Err:\d{3})$`)
	// A sum of money, or a number with a mark that a plain one lacks: $10, US$ 5, 5 €, (5), <0.1, '7.
	markedNumber = text.Pattern(`^[-+−(]?(\p{Lu}{0,3}\p{Sc}|[(<>≤≥~≈±=']+) ?[-+−]?[.,]?\d|^[-+−(]?[\d.,]+ ?\p{Sc}\)?$`)
)

// isMeantAsNumber reports whether a cell stands where a number would, though it may be none that can be read.
func isMeantAsNumber(cell string) bool {
	return isNumber(cell) || sheetError().MatchString(cell) || markedNumber().MatchString(cell)
}

// isValue tells data from the words of a title or a heading. A mistyped or missing value is data, so that it is
// reported.
func isValue(cell string) bool {
	missing := strings.Fields("nan na n/a n.a. <na> inf infinity ∞ null none nil missing ? – —")
	beginsAsNumber := strings.IndexAny(cell, "+-−.0123456789") == 0
	return beginsAsNumber || isMeantAsNumber(cell) || slices.Contains(missing, strings.ToLower(cell)) ||
		isOverflow(cell)
}

// isOverflow knows what a spreadsheet shows, and copies, where a number is too wide for its column.
func isOverflow(cell string) bool {
	return len(cell) >= len("###") && strings.Trim(cell, "#") == ""
}

func isYear(cell string) bool {
	year, err := strconv.Atoi(cell)
	return err == nil && len(cell) == 4 && 1800 <= year && year <= 2200
}
