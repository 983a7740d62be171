package report

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/jsonout"
)

type familiesJSON struct {
	Version  int          `json:"version"`
	Families []familyJSON `json:"families"`
}

type familyJSON struct {
	ID         string       `json:"id"`
	Similarity float64      `json:"similarity"`
	Kind       string       `json:"kind,omitempty"`
	Language   string       `json:"language,omitempty"`
	Members    []memberJSON `json:"members"`
	Core       []string     `json:"core"`
	Exact      bool         `json:"exact"`
}

type memberJSON struct {
	jsonout.Place
	Name    string `json:"name,omitempty"`
	Departs []int  `json:"departs"`
}

// JSON returns the families in the shape that they have in JSON.
func (f *Families) JSON() any {
	return f.asJSON()
}

func (f *Families) asJSON() familiesJSON {
	all := make([]familyJSON, len(f.list))
	workers.Each(len(all), func(i int) {
		one := &f.list[i]
		out := familyJSON{
			ID: one.ID, Similarity: rounded(one.Similarity), Kind: one.kind(),
			Core: []string{}, Exact: one.core.Exact,
		}
		if one.Language != nil {
			out.Language = one.Language.Name()
		}
		for line := range strings.Lines(string(one.coreText())) {
			out.Core = append(out.Core, line[:len(line)-1])
		}
		for k, place := range one.Members {
			departs := make([]int, len(one.core.Departs[k]))
			for n, line := range one.core.Departs[k] {
				departs[n] = one.excerpts[k].number(line)
			}
			out.Members = append(out.Members, memberJSON{placeJSON(place), place.Name, slices.Compact(departs)})
		}
		all[i] = out
	})
	return familiesJSON{1, all}
}
