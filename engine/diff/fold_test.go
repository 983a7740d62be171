package diff

import "testing"

func TestMovedFunctionKeepsItsCloser(t *testing.T) {
	const function = "func retry(job Job) {\n\tfor attempt := range 10 {\n\t\tjob.Run(attempt)\n\t}\n\tgiveUp(job)\n}\n"
	moves := Explain([]*File{
		Compare([]byte("func run() {\n\tstart(1)\n}\n\n"+function), []byte("func run() {\n\tstart(2)\n}\n"), Options{}),
		Compare(nil, []byte(function), Options{}),
	})
	if want := (Move{Place{0, 4, 6}, Place{1, 0, 6}, 1}); len(moves) != 1 || *moves[0] != want {
		t.Fatalf("got %d moves, want just %+v", len(moves), want)
	}
}
