package findcmd

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/snippet"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/text"
)

// wanted is the snippet that is looked for.
type wanted struct {
	text        []byte
	file        os.FileInfo // Where it was taken from, which is no match.
	first, last int
	threshold   float64
	languages   *token.Mapping
	own         *snippet.Query // Nil if its language is not known. It is then read in that of each file.
	byLanguage  sync.Map
}

func readSnippet(operand string, settings config.Settings, threshold float64) (*wanted, error) {
	s := &wanted{first: 1, last: 1 << 30, threshold: threshold, languages: settings.LanguagesFrom(".")}
	name := s.cutRange(operand)
	content, err := readText(name, source.ForCopies(settings).Limit(name))
	if err != nil {
		return nil, err
	}
	lines := len(slices.Collect(bytes.Lines(content)))
	if name != operand && (s.first < 1 || s.first > min(s.last, lines)) {
		return nil, fmt.Errorf("%s: the file has %d lines, and the range must rise from 1", operand, lines)
	}
	s.file, _ = os.Stat(name)
	whole := s.languages.ForFile(name, content)
	excerpt, language := whole.Read(content).Excerpt(s.first-1, min(s.last, lines)-s.first+1)
	s.text = excerpt
	if name == operand && !whole.IsNotebook() {
		language = whole
	}
	query, err := snippet.NewQuery(language, s.text, threshold, s.languages)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", operand, err)
	}
	if language.Name() != "text" && name != "-" {
		s.own = query
	}
	return s, nil
}

// cutRange takes the lines from an operand such as FILE:FIRST-LAST, and returns the name of the file.
func (s *wanted) cutRange(operand string) string {
	colon := strings.LastIndexByte(operand, ':')
	if _, err := os.Stat(operand); err == nil || colon <= 0 {
		return operand
	}
	var first, last int
	if _, err := fmt.Sscanf(operand[colon:]+"\n", ":%d-%d\n", &first, &last); err != nil {
		return operand
	}
	s.first, s.last = first, last
	return operand[:colon]
}

// readText reads a file, a pipe or, for "-", standard input.
func readText(name string, limit config.Size) ([]byte, error) {
	data, err := fileio.ReadOperand(name, int64(limit))
	if err != nil {
		return nil, fileio.Problem(name, limit.Explain(err))
	}
	decoded := text.Decode(data)
	if decoded.Encoding == text.Binary {
		return nil, fmt.Errorf("%s: not a text file", name)
	}
	return text.WithLineFeeds(decoded.Text), nil
}

func (s *wanted) wants(path string) bool {
	return s.own == nil || s.own.Wants(path)
}

func (s *wanted) search(path string, content []byte) []snippet.Match {
	var matches []snippet.Match
	for _, query := range s.queriesFor(path, content) {
		matches = append(matches, query.Search(path, content)...)
	}
	if len(matches) > 0 && s.file != nil {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, s.file) {
			isTheSnippet := func(m snippet.Match) bool { return m.Line < s.last && s.first <= m.Line+m.Count }
			matches = slices.DeleteFunc(matches, isTheSnippet)
		}
	}
	return snippet.BestApart(matches)
}

// queriesFor returns several for a file with sections in several languages.
func (s *wanted) queriesFor(path string, content []byte) []*snippet.Query {
	if s.own != nil {
		return []*snippet.Query{s.own}
	}
	var queries []*snippet.Query
	for _, section := range s.languages.ForFile(path, content).Read(content).Sections {
		known, ok := s.byLanguage.Load(section.Language)
		if !ok {
			known = s.queryIn(section.Language)
			s.byLanguage.Store(section.Language, known)
		}
		if query := known.(*snippet.Query); query != nil && !slices.Contains(queries, query) {
			queries = append(queries, query)
		}
	}
	return queries
}

// queryIn looks for a snippet that the language takes for comments and imports as plain text, in files read as such.
func (s *wanted) queryIn(language *token.Language) *snippet.Query {
	query, err := snippet.NewQuery(language, s.text, s.threshold, s.languages)
	if err != nil {
		plain := token.Named("text")
		allPlain := &token.Mapping{Lookup: func(string) *token.Language { return plain }}
		query, _ = snippet.NewQuery(plain, s.text, s.threshold, allPlain)
	}
	return query
}
