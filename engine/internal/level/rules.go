package level

import (
	"github.com/kindred-diff/kindred/engine/internal/fix"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
)

// Rules know the twins at which an edit makes no sense, however alike they are. Those get a hint at most.
var Rules = []rule.Check[subject]{
	rule.New("idiom-hint", func(s subject) bool { return s.Evidence.IsInIdiom }, "many places look like this"),
	rule.New("not-code", func(s subject) bool { return !s.IsCode() || s.IsFixture },
		"it is in settings, prose or a fixture, which often differ on purpose"),
	rule.New("calls-twin", subject.CallsTwin, "the edited code now calls the twin"),
	rule.New("own-trait", subject.MendsSlip, "the edit is about what sets the two copies apart"),
	rule.New("other-callee", subject.HasOtherCallee, "the twin calls another function there"),
	rule.New("lacks-name", func(s subject) bool { return s.fault == fix.Missing }, "the twin lacks a name of the edit"),
	rule.New("signature", subject.changesSignature, "the edited function's own signature changed"),
	rule.New("own-value", subject.setsOwnValue, "it sets a value, a type or a pragma that may be this copy's own"),
}

// A subject is what the rules and the model go by.
type subject struct {
	*match.Match
	fault        fix.FaultKind
	above, below float64 // How far the words of the lines on that side agree literally.
}

func (s subject) changesSignature() bool {
	isRenamed := s.Before.Function != nil && s.After.Function != nil && s.Before.Name() != s.After.Name()
	return isRenamed || s.Any(func(c match.Candidate) bool { return c.ChangesHeader() && c.ChangesItemCount() })
}

// setsOwnValue takes a literal for shared only in a statement that the twin has under the same names, outside tests.
func (s subject) setsOwnValue() bool {
	return !s.Any(func(c match.Candidate) bool {
		isPragma := c.Inserted.Len() > 0 && c.New.IsOnPragma(c.Inserted.From) && c.New.IsOnPragma(c.Inserted.To-1) ||
			c.Inserted.Len() == 0 && c.Old.IsOnPragma(c.Deleted.From) && c.Old.IsOnPragma(c.Deleted.To-1)
		isType := c.Language().HasOptionalTypes() && c.Deleted.Len() == 0 && c.New.Is(c.Inserted.From, ":")
		mayBeShared := c.Before.Function != nil && !s.IsTest && !c.HasOtherNames()
		return !isPragma && !isType && (!c.ChangesOnlyLiterals() || mayBeShared)
	})
}
