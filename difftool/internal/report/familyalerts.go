package report

import (
	"fmt"

	"github.com/kindred-diff/kindred/internal/text"
)

// A message names this many copies, and counts the rest.
const namedCopies = 3

func (f *Families) alerts(options alertOptions) []alert {
	var alerts []alert
	for i := range f.list {
		one := &f.list[i]
		if options.eachMember {
			for k := range one.Members {
				a := one.alert(k, namedCopies, options)
				a.id = idOfCode(a.at.Path, one.excerpts[k].Text) // So that a further copy is the only news.
				alerts = append(alerts, a)
			}
		} else {
			alerts = append(alerts, one.alert(0, mostRelated, options))
		}
	}
	return alerts
}

// alert stands at one member, and has the first of the others as its related places.
func (one *family) alert(member, most int, options alertOptions) alert {
	a := alert{rule: ruleSimilar, at: options.place(one.Members[member]), id: one.ID, idName: "family/v1"}
	for k := 0; k < len(one.Members) && len(a.related) < most; k++ {
		if k != member {
			a.related = append(a.related, relatedPlace{options.place(one.Members[k]), "A copy"})
		}
	}
	others := len(one.Members) - 1
	copies := text.Count(others, "near-copy", "near-copies")
	before := fmt.Sprintf("This code has %s, %s alike: ", copies, text.Percent(one.Similarity))
	for _, related := range a.related[:min(others, namedCopies)] {
		a.message = append(a.message, phrase{before, related.Place})
		before = ", "
	}
	end := "."
	if others > namedCopies {
		end = fmt.Sprintf(" and %d more.", others-namedCopies)
	}
	a.message = append(a.message, phrase{text: end})
	return a
}
