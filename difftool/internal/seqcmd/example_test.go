package seqcmd_test

import (
	"log"

	"github.com/kindred-diff/kindred/difftool/internal/seqcmd"
)

func ExampleCommand() {
	seq := seqcmd.Command()
	seq.SetArgs([]string{"lcs", "--by", "word", "--text", "to be or not", "not to be"})
	if err := seq.Execute(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// length: 2
	// sequence: to be
	// alignment: 1-2=2-3
}
