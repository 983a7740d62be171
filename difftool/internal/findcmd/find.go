package findcmd

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/snippet"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

type find struct {
	output
	selection
	threshold float64
	limit     int
}

// Find returns the command that finds the places most like a snippet.
func Find() *cobra.Command {
	f := new(find)
	cmd := &cobra.Command{
		Use:   "find [flags] SNIPPET [PATH...]",
		Short: "Find the places most like a snippet",
		Long: `Find the ranges of files that are most like a snippet, through renamed names and missing lines.

SNIPPET is a file, FILE:FIRST-LAST for some of its lines, or "-" for standard input. If its name tells a language, only
files of that language are searched. The exit status is that of grep: 0 with a match, 1 without.`,
		Example: "  kindred find snippet.go\n  kindred find server.go:120-140 src\n  pbpaste | kindred find -",
		Args:    atLeast(1, "a SNIPPET: a file, FILE:FIRST-LAST, or - for standard input"),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd.Flags(), args[0], args[1:]) },
	}
	set := cmd.Flags()
	f.output.register(set)
	f.selection.register(set, "minified and ignored")
	set.Float64Var(&f.threshold, "threshold", config.FindThreshold, "the least similarity, from 0.3 to 1")
	set.IntVarP(&f.limit, "limit", "n", 20, "show the best `N` matches; 0 shows all")
	return cmd
}

func atLeast(n int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < n {
			return fmt.Errorf("%s needs %s", cmd.Name(), what)
		}
		return nil
	}
}

func (f *find) run(set *pflag.FlagSet, operand string, paths []string) error {
	if !(f.threshold >= 0.3 && f.threshold <= 1) || f.limit < 0 {
		return errors.New("--threshold must be from 0.3 to 1, and --limit not negative")
	}
	root := rootOf(paths)
	settings, err := f.settings(root, func(settings *config.Settings) {
		settings.Similar.Tests = true
		settings.Similar.Generated = true
		settings.Similar.Vendored = true
		f.apply(set, &settings.Similar)
	})
	if err != nil {
		return err
	}
	s, err := readSnippet(operand, settings.Similar.MaxFileSize, f.threshold)
	if err != nil {
		return err
	}
	found, err := listFiles(paths, root, settings)
	if err != nil {
		return err
	}
	found.paths = slices.DeleteFunc(found.paths, func(path string) bool { return s.queries == nil && !s.own.Wants(path) })

	meter := startProgress()
	byFile := make([][]snippet.Match, len(found.paths))
	found.each(meter, func(i int, text []byte) { byFile[i] = s.search(found.paths[i], text) })
	meter.stop()
	matches := slices.Concat(byFile...)
	snippet.Rank(matches)
	if f.limit > 0 {
		matches = matches[:min(len(matches), f.limit)]
	}
	if err := f.show(&report.Matches{List: matches, Read: found.text}, &settings, ""); err != nil {
		return err
	}
	found.tell(false, similar.Stats{})
	return exit.Conclude(len(matches) == 0, found.problems)
}

// wanted is the snippet that is looked for.
type wanted struct {
	text        []byte
	file        os.FileInfo // Where it was taken from, which is no match.
	first, last int
	threshold   float64
	own         *snippet.Query
	// If its language is not known, it is read in that of each file.
	queries *sync.Map
}

func readSnippet(operand string, limit config.Size, threshold float64) (*wanted, error) {
	s := &wanted{first: 1, last: 1 << 30, threshold: threshold}
	name := operand
	if colon := strings.LastIndexByte(operand, ':'); colon > 0 {
		var first, last int
		if _, err := os.Stat(operand); err != nil {
			if n, _ := fmt.Sscanf(operand[colon:]+"\n", ":%d-%d\n", &first, &last); n == 2 {
				name = operand[:colon]
				s.first, s.last = first, last
			}
		}
	}
	content, err := readText(name, limit)
	if err != nil {
		return nil, err
	}
	lines := slices.Collect(bytes.Lines(content))
	if name != operand && (s.first < 1 || s.first > min(s.last, len(lines))) {
		return nil, fmt.Errorf("%s: the file has %d lines, and the range must rise from 1", operand, len(lines))
	}
	s.text = slices.Concat(lines[s.first-1 : min(s.last, len(lines))]...)
	s.file, _ = os.Stat(name)
	if token.ForFile(name, nil).Name() == "text" {
		s.queries = new(sync.Map)
	}
	if s.own, err = snippet.NewQuery(name, s.text, threshold, nil); err != nil {
		return nil, fmt.Errorf("%s: %w", operand, err)
	}
	return s, nil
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

func (s *wanted) search(path string, content []byte) []snippet.Match {
	query := s.own
	if s.queries != nil {
		key := strings.ToLower(filepath.Ext(path))
		known, ok := s.queries.Load(key)
		if !ok {
			known, _ = snippet.NewQuery("snippet"+key, s.text, s.threshold, nil) // In some languages it may be all comment.
			s.queries.Store(key, known)
		}
		query = known.(*snippet.Query)
		if query == nil {
			return nil
		}
	}
	matches := query.Search(path, content)
	if len(matches) > 0 && s.file != nil {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, s.file) {
			return slices.DeleteFunc(matches, func(m snippet.Match) bool { return m.Line < s.last && s.first <= m.Line+m.Count })
		}
	}
	return matches
}
