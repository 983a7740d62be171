package server

import (
	"errors"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
)

// A reporter shows wrong settings and what the searches left out: each once, until it goes and comes back.
type reporter struct {
	told       map[string]bool
	baseFaults map[string]bool // Each is told once for good, however many files it hits.
}

func (r *reporter) report(m *moment) {
	if !m.Indexed() {
		return
	}
	s := m.s
	s.mu.Lock()
	wrong := errors.Join(s.settings.wrong, m.BadSettings())
	s.mu.Unlock()
	now := map[string]bool{}
	isNew := func(err error) bool {
		was := r.told[err.Error()] || now[err.Error()]
		now[err.Error()] = true
		return !was
	}
	if wrong != nil && isNew(wrong) {
		s.say(protocol.MessageTypeError, "Kindred: "+text.VisibleLines(wrong.Error()))
	}
	for _, f := range m.homes {
		const why = "because it is your home folder or holds it; only open files are compared there"
		skipped := fmt.Errorf("%s is not indexed, %s", f.given, why)
		if isNew(skipped) {
			s.say(protocol.MessageTypeInfo, "Kindred: "+text.Visible(skipped.Error()))
		}
	}
	var noBase, leftOut []string
	for _, problem := range m.Problems() {
		if baseFault(problem) == "" && isNew(problem) {
			leftOut = append(leftOut, text.Visible(problem.Error()))
		} else if r.isNewFault(problem) {
			noBase = append(noBase, text.Visible(problem.Error()))
		}
	}
	for _, d := range m.inOrder() {
		_, err := m.versions(d, "")
		if r.isNewFault(err) {
			noBase = append(noBase, text.Visible(err.Error()))
		} else if err != nil && baseFault(err) == "" && s.client.WantsDiffs && isNew(err) {
			s.warn("Kindred has no live diff: ", text.Visible(err.Error()))
		}
	}
	s.warn("Kindred has no base to compare with, so it marks no changes and may miss twins: ", noBase...)
	s.warn("Kindred may miss twins and copies: ", leftOut...)
	r.told = now
}

// baseFault returns what keeps git from giving a base, whichever the file, or "" for any other error. Git words the
// lack of an object in many ways.
func baseFault(err error) string {
	noBase, ok := errors.AsType[*base.Error](err)
	switch {
	case errors.Is(err, git.ErrMissing) || ok && git.IsAboutAnObject(noBase.Cause):
		return git.ErrMissing.Error()
	case ok:
		return noBase.Cause.Error()
	}
	return ""
}

func (r *reporter) isNewFault(err error) bool {
	fault := baseFault(err)
	if fault == "" || r.baseFaults[fault] {
		return false
	}
	r.baseFaults[fault] = true
	return true
}

// warn keeps an editor without warnings from passing for one with nothing to warn of.
func (s *server) warn(prefix string, problems ...string) {
	if len(problems) == 0 {
		return
	}
	for _, problem := range problems {
		s.log.Print(problem)
	}
	message := prefix + problems[0]
	if len(problems) > 1 {
		message += fmt.Sprintf(" (and %d more, in the server's log)", len(problems)-1)
	}
	s.say(protocol.MessageTypeWarning, message)
}
