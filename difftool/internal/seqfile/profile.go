package seqfile

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/kindred-diff/kindred/engine/uncertain"
)

const nucleotides = "ACGT"

// A Profile is a probabilistic sequence.
type Profile struct {
	Name      string
	Positions [][]uncertain.Choice
}

// ScanProfiles sends the probabilistic sequences in a decoded stream to yield: FASTQ reads whose qualities start at
// the character phred, or else up to limit bytes of matrices or of IUPAC codes. An error from yield ends the reading.
func ScanProfiles(stream *bufio.Reader, limit, phred int, options Options, yield func(Profile) error) error {
	head, err := peek(stream)
	if err != nil {
		return err
	}
	if isFASTQ(head) {
		calls := map[[2]byte][]uncertain.Choice{}
		return scanFASTQ(stream, func(r read) error {
			profile, err := r.profile(phred, calls, options)
			if err != nil {
				return fmt.Errorf("line %d: %w", r.line, err)
			}
			return yield(profile)
		})
	}
	data, err := ReadAll(stream, limit)
	if err != nil {
		return err
	}
	for _, s := range sections(string(data)) {
		positions, err := s.parse(options)
		if err == nil {
			err = yield(Profile{s.name, positions})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// positionsOf returns how many of so many positions are kept.
func (o Options) positionsOf(all int) int {
	return min(all, cmp.Or(o.CutAt, all))
}

// A section is what stands under one ">" header, or a whole file without any.
type section struct {
	name      string
	headed    bool
	firstLine int
	body      string
}

func sections(text string) []section {
	all := []section{{firstLine: 1}}
	number := 0
	start, end := 0, 0 // Of the last section's body.
	for line := range strings.Lines(text) {
		number++
		end += len(line)
		if header, ok := strings.CutPrefix(strings.TrimLeft(line, " \t\uFEFF"), ">"); ok {
			all = append(all, section{name: recordName(header), headed: true, firstLine: number + 1})
			start = end
		}
		all[len(all)-1].body = text[start:end]
	}
	if len(all) > 1 && isFASTA([]byte(text)) {
		return all[1:]
	}
	return all
}

func (s section) parse(options Options) ([][]uncertain.Choice, error) {
	var codes strings.Builder
	codes.Grow(len(s.body))
	for line := range strings.Lines(s.body) {
		if trimmed := strings.TrimSpace(line); trimmed == "" || isComment(trimmed) || trimmed[0] == ';' && s.headed {
			line = "\n"
		}
		codes.WriteString(line)
	}
	if strings.ContainsAny(codes.String(), "0123456789") {
		return s.parseMatrix(options)
	}
	return parseCodes(codes.String(), s.firstLine, options)
}

// ParseCodes reads IUPAC nucleotide codes. The bases of a code are equally likely, U is T, and gaps are left out.
func ParseCodes(text string) ([][]uncertain.Choice, error) { return parseCodes(text, 1, Options{}) }

func parseCodes(text string, line int, options Options) (positions [][]uncertain.Choice, err error) {
	known := map[rune][]uncertain.Choice{}
	positions = make([][]uncertain.Choice, 0, options.positionsOf(len(text)))
	column := 0
	for _, code := range text {
		column++
		if code == '\n' {
			line, column = line+1, 0
		}
		if unicode.IsSpace(code) || code == '-' || code == '.' {
			continue
		}
		if known[code] == nil {
			if known[code], err = choicesOf(code); err != nil {
				return nil, fmt.Errorf("line %d, column %d: %w", line, column, err)
			}
		}
		if len(positions) < cap(positions) {
			positions = append(positions, known[code])
		}
	}
	return positions, nil
}

func choicesOf(code rune) (choices []uncertain.Choice, err error) {
	// A code's index has a bit for each of its bases.
	bases := strings.IndexRune(" ACMGRSVTWYHKDBN", unicode.ToUpper(code))
	if unicode.ToUpper(code) == 'U' {
		return choicesOf('T')
	}
	if bases <= 0 {
		return nil, fmt.Errorf("%q is not an IUPAC nucleotide code; other alphabets need a matrix", code)
	}
	share := new(big.Rat)
	for bit, base := range nucleotides {
		if bases>>bit&1 == 1 {
			choices = append(choices, uncertain.Choice{Symbol: uint32(base), Probability: share})
		}
	}
	share.SetFrac64(1, int64(len(choices)))
	return choices, nil
}

// profile shares the choices for each pair of a letter and a quality through calls.
func (r read) profile(phred int, calls map[[2]byte][]uncertain.Choice, options Options) (Profile, error) {
	p := Profile{Name: r.name}
	for i, base := range r.bases[:options.positionsOf(len(r.bases))] {
		key := [2]byte{base, r.qualities[i]}
		if calls[key] == nil {
			if int(key[1]) < phred || key[1] > '~' {
				return p, fmt.Errorf("%q is not a quality with --phred %d", key[1], phred)
			}
			if base == '.' {
				base = 'N'
			}
			choices, err := choicesOf(rune(base))
			if err != nil {
				return p, err
			}
			calls[key] = choices
			if len(choices) == 1 {
				calls[key] = call(choices[0].Symbol, int(key[1])-phred)
			}
		}
		p.Positions = append(p.Positions, calls[key])
	}
	return p, nil
}

// call gives a base the chance of error that its quality stands for, and the other three a third of that each.
func call(base uint32, quality int) (choices []uncertain.Choice) {
	const digits = 12 // Most of these chances are irrational. Rounded, they are the same on every machine.
	wrong, _ := new(big.Rat).SetString(strconv.FormatFloat(math.Pow(10, -float64(quality)/10), 'e', digits-1, 64))
	for _, other := range nucleotides {
		p := new(big.Rat).Quo(wrong, big.NewRat(3, 1))
		if uint32(other) == base {
			p.Sub(big.NewRat(1, 1), wrong)
		}
		choices = append(choices, uncertain.Choice{Symbol: uint32(other), Probability: p})
	}
	return choices
}
