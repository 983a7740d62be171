package unfinished

import (
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

func TestLooseEnds(t *testing.T) {
	for _, c := range []struct {
		name, text string
		loose      bool
	}{
		{"a.go", "if a && {\n\tb()\n}", true},
		{"a.go", "x :=\ny()", true},
		{"a.go", "x.\ny()", true},
		{"a.go", "f(a + , b)", true},
		{"a.go", "f(a]", true},
		{"a.py", "if a == :\n    b()", true},
		{"a.py", "x = 'open\ny()", true},
		{"a.go", "x := a +\n\tb +\n\tc // and (\ny(\"(\", '\"')", false},
		{"a.js", "x = a || {\n  b: 1,\n};", false},
		{"a.py", "x = (\n    a +\n    b\n)\ny = '''it\nis'''", false},
		{"a.rs", "fn f<'a>(x: &'a str) -> Vec<u8> { g(&x[1..])? }", false},
		{"a.c", "for (i = 0; i < n; i++) f((char *) p);", false},
	} {
		if got := readCode(token.ForFile(c.name, nil), []byte(c.text)).looseEnds(); (got > 0) != c.loose {
			t.Errorf("%d loose ends in\n%s", got, strings.TrimSpace(c.text))
		}
	}
}
