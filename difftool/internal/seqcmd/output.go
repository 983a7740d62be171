package seqcmd

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
)

const jsonVersion = 1

// A result is a command's answer. Its exported fields are its JSON.
type result interface {
	writeText(p printer)
}

// An answer starts the result of every command that finds a sequence.
type answer struct {
	Version  int `json:"version"`
	Length   int `json:"length"`
	Sequence any `json:"sequence"`
}

func (o *options) newAnswer(symbols []uint32) answer {
	return answer{jsonVersion, len(symbols), o.alphabet.Spell(symbols)}
}

func (a answer) writeText(p printer) {
	p.field("length", a.Length)
	p.sequence("sequence", a.Sequence)
}

func (o *options) print(r result) error {
	if o.format == "json" {
		return jsonout.Write(o.cmd.OutOrStdout(), r)
	}
	p := printer{bufio.NewWriter(o.cmd.OutOrStdout()), o.alphabet.By}
	r.writeText(p)
	return p.out.Flush()
}

// A printer writes the text form of results: a "name: value" line for each fact.
type printer struct {
	out *bufio.Writer
	by  seqfile.Unit
}

func (p printer) line(value any) { fmt.Fprintln(p.out, value) }

func (p printer) field(name string, value any) {
	if shown := fmt.Sprint(value); shown != "" {
		fmt.Fprintf(p.out, "%s: %s\n", name, shown)
	} else {
		fmt.Fprintf(p.out, "%s:\n", name)
	}
}

// sequence writes what Alphabet.Spell returns, or a list of numbers.
func (p printer) sequence(name string, spelled any) {
	list, isList := spelled.([]string)
	switch {
	case isList && p.by == seqfile.Line:
		p.field(name, "")
		for _, line := range list {
			p.line("  " + text.Visible(line))
		}
	case isList:
		p.field(name, text.Visible(strings.Join(list, " ")))
	default:
		if numbers, ok := spelled.([]json.Number); ok {
			spelled = strings.Trim(fmt.Sprint(numbers), "[]")
		}
		p.field(name, text.Visible(fmt.Sprint(spelled)))
	}
}

// positions writes where an answer stands in each input, with runs as ranges.
func (p printer) positions(all [][]int) {
	for input, positions := range all {
		var ranges []string
		for start, end := 0, 1; start < len(positions); start, end = end, end+1 {
			for end < len(positions) && positions[end] == positions[end-1]+1 {
				end++
			}
			ranges = append(ranges, span(positions[start], positions[end-1]))
		}
		p.field(fmt.Sprintf("positions in %d", input+1), strings.Join(ranges, " "))
	}
}

func span(first, last int) string {
	if first == last {
		return strconv.Itoa(first)
	}
	return fmt.Sprintf("%d-%d", first, last)
}

// fromOne returns positions as the output counts them, and never nil.
func fromOne(all ...[]int) [][]int {
	counted := make([][]int, len(all))
	for input, positions := range all {
		counted[input] = make([]int, len(positions))
		for i, position := range positions {
			counted[input][i] = position + 1
		}
	}
	return counted
}
