package view

import "testing"

func TestARenamingPointsAtWhatDiffers(t *testing.T) {
	for _, c := range [][3]string{
		{"a.go", "b.go", "a.go → b.go"},
		{"src/a.go", "src/b.go", "src/{a.go → b.go}"},
		{"src/old/main.go", "src/new/main.go", "src/{old → new}/main.go"},
		{"src/main.go", "src/cmd/main.go", "src/{ → cmd}/main.go"},
		{"main.go", "cmd/main.go", "main.go → cmd/main.go"},
		{"a/invoice_reminder_job.py", "a/invoice_remainder_job.py", "a/invoice_{reminder → remainder}_job.py"},
		{"é/à", "é/á", "é/{à → á}"},
	} {
		if got := renaming(c[0], c[1]); got != c[2] {
			t.Errorf("got %q, want %q", got, c[2])
		}
	}
}
