package seqfile

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

// A Decimal says which mark stands before the fraction of a number.
type Decimal string

// With AutoDecimal, a number like 1,234 is read as the other numbers in its file suggest.
const (
	AutoDecimal  Decimal = "auto"
	DecimalPoint Decimal = "point"
	DecimalComma Decimal = "comma"
)

// The exponent is kept short because exact arithmetic spells out every digit.
var (
	plainNumber  = text.Pattern(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?$`)
	fraction     = text.Pattern(`^[+-]?\d+/0*[1-9]\d*$`)
	commaGrouped = text.Pattern(`^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	pointGrouped = text.Pattern(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
	spaceGrouped = text.Pattern(`^[+-]?[1-9]\d{0,2}([ '’\x{A0}\x{202F}]\d{3})+([.,]\d*)?$`)
)

// ParseNumber reads a decimal number, a percentage or a fraction like 1/8, exactly.
func ParseNumber(text string, mark Decimal) (*big.Rat, error) {
	asPoint, asComma := parseWith(text, DecimalPoint), parseWith(text, DecimalComma)
	switch {
	case mark == DecimalComma && asComma != nil, asPoint == nil && asComma != nil:
		return asComma, nil
	case asPoint == nil:
		return nil, fmt.Errorf("%q is not a number", brief(text))
	case mark == AutoDecimal && asComma != nil && strings.Contains(text, ","):
		const unclear = "the comma in %q may mark a fraction or thousands; say --decimal comma or --decimal point"
		return nil, fmt.Errorf(unclear, text)
	}
	return asPoint, nil
}

// parseWith returns nil unless text is a number when mark is the decimal mark.
func parseWith(text string, mark Decimal) *big.Rat {
	text, percent := strings.CutSuffix(strings.ReplaceAll(text, "−", "-"), "%")
	text = strings.TrimSpace(text)
	if strings.ContainsAny(text, " '’\u00A0\u202F") && spaceGrouped().MatchString(text) {
		isGrouping := func(r rune) bool { return !strings.ContainsRune("+-.,0123456789", r) }
		text = strings.Join(strings.FieldsFunc(text, isGrouping), "")
	}
	own, other := ".", ","
	grouped := commaGrouped
	if mark == DecimalComma {
		own, other = ",", "."
		grouped = pointGrouped
	}
	if strings.Contains(text, other) {
		if !grouped().MatchString(text) {
			return nil
		}
		text = strings.ReplaceAll(text, other, "")
	}
	text = strings.Replace(text, own, ".", 1)

	var number *big.Rat
	if plainNumber().MatchString(text) {
		number, _ = new(big.Rat).SetString(text)
	} else if fraction().MatchString(text) { // big.Rat would read a leading 0 as octal.
		above, below, _ := strings.Cut(text, "/")
		numerator, _ := new(big.Int).SetString(above, 10)
		denominator, _ := new(big.Int).SetString(below, 10)
		number = new(big.Rat).SetFrac(numerator, denominator)
	}
	if number != nil && percent {
		number.Quo(number, big.NewRat(100, 1))
	}
	return number
}

func isNumber(text string) bool {
	return parseWith(text, DecimalPoint) != nil || parseWith(text, DecimalComma) != nil
}

// markIn returns the decimal mark of the first number that can be read only one way.
func markIn(rows []row) Decimal {
	for _, r := range rows {
		for _, cell := range r.cells {
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			asPoint, asComma := parseWith(cell, DecimalPoint), parseWith(cell, DecimalComma)
			switch {
			case asPoint != nil && asComma == nil:
				return DecimalPoint
			case asPoint == nil && asComma != nil:
				return DecimalComma
			}
		}
	}
	return AutoDecimal
}

// brief shortens text for a message.
func brief(text string) string {
	const most = 40
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
