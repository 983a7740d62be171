package change

import (
	"slices"

	"github.com/kindred-diff/kindred/internal/git"
)

// ApplyAttributes treats pairs that have been read as their attribute "diff" says: as binary, as text or, if textconv
// is set, as the text that their driver makes of them. It notes linguist-generated too, and returns the names of the
// drivers that it met.
func ApplyAttributes(repo *git.Repo, pairs []Pair, options Options, textconv bool) (names []string, err error) {
	return applyDrivers(repo, repo.Drivers, pairs, options, textconv)
}

func applyDrivers(
	repo *git.Repo, driversOf func(names []string) ([]git.Driver, error), pairs []Pair, options Options, textconv bool,
) (names []string, err error) {
	changed := slices.DeleteFunc(PointersTo(pairs), (*Pair).SameBytes)
	slots := slotsOf(changed, (*Side).IsFile)
	drivers, err := driversOf(namesOf(slots))
	if err != nil {
		return nil, err
	}
	for i, s := range slots {
		driver := drivers[i]
		side := 0
		if s.Side == &s.pair.New {
			side = 1
		}
		s.pair.generated[side] = driver.Generated
		if driver.Name != "" && !slices.Contains(names, driver.Name) {
			names = append(names, driver.Name)
		}
		switch {
		case s.pair.Status == Unreadable:
		case textconv && driver.Textconv != "" && s.pair.isInGit():
			data, err := repo.Textconv(driver, s.Name, s.ID, int64(options.MaxFileSize))
			s.pair.Content, s.pair.IsConverted = TextContent, true
			s.pair.Note = "as text from diff." + driver.Name + ".textconv"
			s.receive(data, err, options.MaxFileSize)
		case driver.Binary:
			s.pair.Content = BinaryContent
		case driver.Text && s.pair.Content == DetectedContent:
			s.pair.Content = TextContent
		}
	}
	for _, p := range changed {
		if p.Note != "" && p.Status != Unreadable && p.SameBytes() {
			p.Note = "the files differ, but not " + p.Note
		}
	}
	return names, nil
}

// Content says whether the bytes of a pair are compared as text.
type Content uint8

// The choices. [Options.Text] overrides them.
const (
	DetectedContent Content = iota // The bytes decide.
	BinaryContent
	TextContent
)

// IsBinary reports whether the pair gets no hunks, given whether its bytes look binary.
func (p *Pair) IsBinary(options *Options, looksBinary bool) bool {
	return !options.Text && (p.Content == BinaryContent || p.Content == DetectedContent && looksBinary)
}

// isInGit reports whether git can hand both sides to a program: each is a blob, or lies in the work tree.
func (p *Pair) isInGit() bool {
	isMadeUp := func(s *Side) bool { return s.Exists() && s.ID == "" && s.Path == "" }
	return !isMadeUp(&p.Old) && !isMadeUp(&p.New)
}
