package server

import (
	"fmt"
	"maps"
	"time"

	"go.lsp.dev/protocol"
)

// typingPause is how long the keys must rest before drift is sought: longer than the gaps within a line of typing.
const typingPause = 700 * time.Millisecond

func afterTypingPause(do func()) {
	time.AfterFunc(typingPause, do)
}

// noteKeystroke holds drift back until a pause that no later keystroke cuts short.
func (s *server) noteKeystroke() {
	s.state.typing = true
	s.keystrokes++
	latest := s.keystrokes
	s.afterPause(func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.keystrokes == latest {
			s.endTyping()
		}
	})
}

func (s *server) endTyping() {
	s.state.typing = false
	again(s.pauseLoops)
}

// didSave takes the user's word that the text is finished, whatever it looks like.
func (s *server) didSave(params *protocol.DidSaveTextDocumentParams) error {
	d := s.state.open(params.TextDocument.URI)
	if d == nil {
		return fmt.Errorf("%q is not open", params.TextDocument.URI)
	}
	s.noteSaved(d)
	s.endTyping()
	return nil
}

func (s *server) noteSaved(d *doc) {
	saved := map[string]*doc{}
	maps.Copy(saved, s.state.saved)
	saved[d.path] = d
	s.state.saved = saved
}
