package level

import (
	"math"

	"github.com/kindred-diff/kindred/engine/internal/fix"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

func newSubject(m *match.Match, fault fix.FaultKind) subject {
	theirs := m.Twin.Widened(m.Counterpart(m.OldLines), 0)
	above := agreement(wordsBeside(m.Old, m.OldLines.From, -1), wordsBeside(m.Twin, theirs.From, -1))
	return subject{m, fault, above, agreement(wordsBeside(m.Old, m.OldLines.To, 1), wordsBeside(m.Twin, theirs.To, 1))}
}

// wordsBeside returns those of some lines before a token, for a step of -1, or from it on, for a step of 1.
func wordsBeside(f *syntax.File, at, step int32) (words []uint32) {
	for lines := 0; lines < tuned.LiteralLines && at+step >= 0 && at+step <= f.All().To; at += step {
		if t := f.Tokens[min(at, at+step)]; t.Kind >= token.Keyword {
			words = append(words, t.Hash)
		}
		if f.StartsLine(at + step) {
			lines++
		}
	}
	return words
}

func agreement(a, b []uint32) float64 {
	return float64(2*lcs.Length(a, b)) / float64(max(len(a)+len(b), 2*tuned.LeastLiteralWords))
}

// A feature is one input of the model.
type feature struct {
	Name  string
	Value float64
}

// features returns the model's inputs. Each is about 0 to 1, or a count on a scale of doublings.
func (s subject) features() []feature {
	return []feature{
		{"better-side", max(s.above, s.below)},
		{"worse-side", min(s.above, s.below)},
		{"function-similarity", s.Whole.Similarity},
		{"agreeing-names", doublings(s.Evidence.Agreeing)},
		{"same-lines", oneIf(s.HasSameLines())},
		{"within-function", oneIf(s.IsInSameFunction())},
		{"twin-edited", oneIf(s.IsTwinEdited())},
		{"outside-functions", oneIf(s.Before.Function == nil)},
		{"test", oneIf(s.IsTest)},
		{"deletes-lines", oneIf(s.DeletesLines())},
		{"edits-in-function", doublings(len(s.Update.Parts) - 1)},
		{"unknown-name", oneIf(s.fault != fix.NoFault)},
	}
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func doublings(count int) float64 {
	return math.Log2(float64(count + 1))
}
