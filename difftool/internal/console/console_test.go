package console

import "testing"

func TestParseBackground(t *testing.T) {
	for answer, want := range map[string][2]bool{
		"\x1b]11;rgb:fdfd/f6f6/e3e3\x1b\\\x1b[?62;c": {true, true},
		"\x1b]11;rgb:ff/ff/ff\a\x1b[?1;2c":           {true, true},
		"\x1b]11;rgb:0000/2b2b/3636\a":               {false, true},
		"\x1b]11;rgb:ffff/ff":                        {false, false},
		"\x1b[?1;2c":                                 {false, false},
	} {
		if light, ok := parseBackground(answer); [2]bool{light, ok} != want {
			t.Errorf("%q: got %v, %v", answer, light, ok)
		}
	}
}
