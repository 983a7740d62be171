package report

import (
	"fmt"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/snippet"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
)

// A terminal shows this many lines of each match.
const matchRows = 6

// Matches are the places like a snippet, the best first.
type Matches struct {
	List      []snippet.Match
	Read      func(path string) []byte // Returns a file's text. It is called concurrently.
	Languages *token.Mapping
}

// Len returns the number of matches.
func (m *Matches) Len() int {
	return len(m.List)
}

// JSON returns the matches in the shape that they have in JSON.
func (m *Matches) JSON() any {
	type matchJSON struct {
		jsonout.Place
		Similarity float64 `json:"similarity"`
	}
	all := make([]matchJSON, len(m.List))
	for i, match := range m.List {
		all[i] = matchJSON{placeJSON(similar.Place(match.Place)), rounded(match.Similarity)}
	}
	return struct {
		Version int         `json:"version"`
		Matches []matchJSON `json:"matches"`
	}{1, all}
}

func (m *Matches) summary() string {
	return text.Count(len(m.List), "match", "matches")
}

func (m *Matches) card(i int, onPage bool) card {
	match := m.List[i]
	p := panel{place: similar.Place(match.Place), after: text.Percent(match.Similarity) + " alike"}
	code := readDocument(match.Path, m.Read(match.Path), m.Languages).excerpt(p.place)
	p.rows = code.rows()
	if !onPage {
		p = p.cut(matchRows)
	}
	return card{panels: []panel{p}}
}

func (m *Matches) alerts(options alertOptions) []alert {
	var alerts []alert
	for _, match := range m.List {
		at := options.place(similar.Place(match.Place))
		code := text.IndexLines(m.Read(match.Path)).Slice(at.Line, at.Line+at.Count)
		says := fmt.Sprintf("This is %s like the snippet.", text.Percent(match.Similarity))
		message := []phrase{{text: says}}
		id := idOfCode(at.Path, code)
		alerts = append(alerts, alert{rule: ruleMatch, at: at, message: message, id: id, idName: "match/v1"})
	}
	return alerts
}
