package server

import (
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/text"
)

// noteProgress leaves the newest figures for showProgress, so that a slow client does not slow the load.
func (s *server) noteProgress(done, total int) {
	select {
	case <-s.progress:
	default:
	}
	s.progress <- [2]int{done, total}
}

func (s *server) showProgress() {
	var token protocol.ProgressToken // Nil between loads.
	accepted := false
	send := func(value any) {
		if accepted {
			s.conn.Notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: encode(value)})
		}
	}
	for loads := 1; ; {
		var figures [2]int
		select {
		case <-s.ctx.Done():
			return
		case figures = <-s.progress:
		}
		done, total := figures[0], figures[1]
		if token == nil {
			token = protocol.String(fmt.Sprint("kindred/indexing/", loads))
			params := &protocol.WorkDoneProgressCreateParams{Token: token}
			accepted = s.conn.Call(s.ctx, protocol.MethodWindowWorkDoneProgressCreate, params, nil) == nil
			send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Indexing", Percentage: new(uint32(0))})
		}
		if done < total {
			message := fmt.Sprintf("%d of %d files", done, total)
			percent := uint32(100 * done / total)
			send(&protocol.WorkDoneProgressReport{Kind: "report", Message: &message, Percentage: new(percent)})
		} else {
			send(&protocol.WorkDoneProgressEnd{Kind: "end", Message: new(text.Count(total, "file", "files"))})
			token, loads = nil, loads+1
		}
	}
}

// encode returns the JSON of one of the server's own values, which cannot fail.
func encode(value any) protocol.LSPAny {
	data, err := protocol.Marshal(value)
	if err != nil {
		panic(err)
	}
	return data
}
