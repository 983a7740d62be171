//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A trial is a script that goes past a limit, and all that it must print. A script that ends prints its status last.
type trial struct {
	script string
	says   []string
}

func past(script string, says ...string) trial { return trial{script, says} }

// prelude leaves a script about 700 MB of heap, where the system heeds ulimit.
const prelude = `
ulimit -v 2000000 2>/dev/null
export GOMAXPROCS=2
sparse() { dd if=/dev/null of="$2" bs=1048576 seek="$1" 2>/dev/null; }
lines() { yes 'x = 1' | head -c "$1"; }
series() { awk "BEGIN { srand($1); for (i = 0; i < $2; i++) print int(rand() * $3) }"; }
bases() { series "$1" "$2" 4 | tr -d '\n' | tr 0123 ACGT; }
commit() { git init -q && git add -A && git commit -qm Start --allow-empty; }
frame() { printf 'Content-Length: %d\r\n\r\n%s' "${#1}" "$1"; }
greet() {
	folder=$(echo "$PWD" | sed 's/#/%23/g')
	frame '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{},"rootUri":"file://'"$folder"'"}}'
	frame '{"jsonrpc":"2.0","method":"initialized","params":{}}'
}
change() { frame '{"jsonrpc":"2.0","id":2,"method":"kindred/change","params":{}}'; }
twins() { cp "$examples"/copies/*.py . && commit && sed 's/newline=""/&, mode=1/' "$examples/copies/invoices.py" >invoices.py; }
browse() {
	tmux -S socket -f /dev/null new-session -d -x 120 -y 24 "$1 | kindred pager --browse"
	while screen=$(tmux -S socket capture-pane -p) && ! echo "$screen" | grep -qi 'the first'; do sleep 0.2; done
	tmux -S socket kill-server
	echo "$screen"
}
mkdir work && cd work && echo 'x = 1' >a.py
`

const (
	refused    = "status 2"
	diffFlag   = "--max-file-size"
	searchKey  = "similar.max-file-size"
	smallDiffs = `printf '[diff]\nmax-file-size = "1KiB"\n' >.kindred.toml; `
	textconv   = `echo '*.py diff=d' >.gitattributes; commit; echo 'x = 2' >a.py; git config diff.d.textconv `
	dna        = "bases 1 3000000 >a; bases 2 3000000 >b; "
	addition   = `printf 'diff --git a/a b/a\n--- a/a\n+++ b/a\n@@ -0,0 +1,999999999 @@\n'`
)

// trials has the inputs for each row of docs/limits.md that refuses, by its first cell.
var trials = map[string][]trial{
	"A file in a diff": {
		past("sparse 257 big; kindred big a.py", "256 MiB", diffFlag, refused),
		past("yes | kindred - a.py", "256 MiB", diffFlag, refused),
		past("kindred /dev/zero /dev/zero", "256 MiB", diffFlag, refused),
		past("mkdir o n; sparse 257 n/big; cp a.py n; kindred o n", "256 MiB", "+x = 1", refused),
		past("touch big; commit; sparse 257 big; kindred git", "256 MiB", diffFlag, refused),
		past("commit; lines 5000000 >big; echo 'y = 1' >z.py; commit; kindred git --max-file-size 1MiB HEAD~ HEAD",
			"limit of 1 MiB", diffFlag, "+y = 1", refused),
	},
	"A notebook; a side of a conflict; a file that a marker names": {
		past("echo {} >a.ipynb; sparse 257 b.ipynb; kindred a.ipynb b.ipynb", "256 MiB", diffFlag, refused),
		past(`commit; git checkout -qb side; lines 3000 >a.py; commit; git checkout -q -; echo y >a.py; commit
			git merge -q side; echo z >a.py; kindred git --format inline --max-file-size 1KiB`, "limit of 1 KiB", refused),
		past(smallDiffs+`lines 3000 >b.py; printf '# LINT.%s\nx = 1\n# LINT.%s\n' IfChange 'ThenChange(b.py)' >a.py
			commit; sed 's/= 1/= 2/' a.py >new; mv new a.py; kindred drift`, "b.py", "limit of 1 KiB", refused),
	},
	"What a `textconv` prints": {
		past(textconv+"'yes #'; kindred git --format inline", "256 MiB", diffFlag, refused),
		past(textconv+"'yes >&2 #'; kindred git --format inline", "16 MiB", refused),
	},
	"A file in a search": {
		past("sparse 5 big.py; kindred scan", "4 MiB", diffFlag, "status 0"),
		past("sparse 5 big.py; kindred scan big.py", "4 MiB", diffFlag, refused),
		past("sparse 5 big.py; twins; kindred find quotes.py:1-6", "4 MiB", diffFlag),
		past("yes | kindred find -", "4 MiB", diffFlag, refused),
		past("yes | kindred common - a.py", "4 MiB", diffFlag, refused),
		past("sparse 5 big.py; twins; kindred drift", "big.py", "4 MiB", searchKey),
		past("sparse 5 big.py; twins; commit; kindred audit", "big.py", "4 MiB", searchKey),
		past("sparse 5 big.py; exec kindred watch --format json", "big.py", "4 MiB", searchKey),
		past("sparse 5 big.py; { greet; cat; } | kindred-lsp", "big.py", "4 MiB", searchKey),
	},
	"A snippet for `find`": {
		past("lines 4000000 >big.py; kindred find big.py", "limit of 5000", refused),
		past("kindred find a.py", "five tokens", refused),
	},
	"The input of `pager --browse`": {
		past("browse 'yes Some text that is no part of any diff.'", "64 MiB"),
		past(addition+" >head; browse '{ cat head; yes +a line that is added; }'", "64 MiB"),
		past(`printf 'diff --git a/a b/a\n--- a/a\n+++ b/a\n@@ -1 +1 @@\n-x\n+%0200d' 0 >one; browse 'yes "$(cat one)"'`, "64 MiB"),
	},
	"A message to the server": {
		past(`{ printf 'Content-Length: 1000000000\r\n\r\n'; head -c 1000000000 /dev/zero; greet; cat; } | kindred-lsp`,
			"64 MiB", "capabilities"),
	},
	"Settings": {
		past("sparse 2 .kindred.toml; kindred scan", "1 MiB", refused),
		past("{ printf 'a = '; yes [ | head -c 1000000; } >.kindred.toml; kindred scan", "10000", refused),
	},
	"`.kindred-dismissed`": {past("twins; sparse 17 .kindred-dismissed; kindred drift", "16 MiB", refused)},
	"A baseline":           {past("sparse 257 ../big; kindred scan --baseline ../big", "256 MiB", refused)},
	"A review's marks and notes": {
		past(`commit; git checkout -qb topic; sparse 65 ../big
			tree=$(printf '100644 blob %s\treview.json\n' "$(git hash-object -w ../big)" | git mktree)
			git update-ref refs/kindred/reviews/topic "$tree"; kindred review HEAD`, "64 MiB", refused),
	},
	"A `.gitignore` outside a repository": {past("sparse 2 .gitignore; kindred scan", "1 MiB", "status 0")},
	"The base of a folder outside a repository": { // A temporary folder with no room stands for the gigabyte.
		past(`TMPDIR=/missing kindred watch --format json | { read -r first; echo y >a.py; cat; }`, "1 GiB"),
	},
	"Live drift": {
		past(`for i in $(seq 2001); do echo x >$i.py; done; commit; for f in *.py; do echo y >$f; done
			exec kindred watch --format json`, "2000 files"),
	},
	"Untracked files in the editor's whole change": {
		past("commit; sparse 2 big; { greet; change; cat; } | kindred-lsp", "2000", "1 MiB", "32 MiB", "such as big"),
	},
	"SARIF": {
		past(`for i in $(seq 1002); do cp "$examples/copies/quotes.py" $i.py; done
			kindred scan --format sarif >../out; grep -o '1001 near-copies' ../out; grep -o '"A copy"' ../out | wc -l`,
			"1001 near-copies", "999\n"),
		past(`touch b.py; commit; awk 'BEGIN { while (i++ < 25001) print "# LINT." "ThenChange(b.py)" }' >a.py
			kindred drift --format sarif >../out`, "first 25000 of 25001"),
	},

	"`lcs --budget`":        {past(dna+"kindred seq lcs a b", "10000000000", "--budget", refused)},
	"`substrings --budget`": {past(dna+"kindred seq substrings a b", "5000000000", "--budget", refused)},
	"`increasing --budget`": {
		past("series 1 300000 10 >a; series 2 300000 10 >b; kindred seq increasing a b", "4000000000", "--budget", refused),
		past("series 1 99999 999 >a; series 2 99999 999 >b; kindred seq increasing --budget 1e8 a b", "--budget", refused),
	},
	"`likely --budget`":  {past(dna+"kindred seq likely --threshold 0.5 a b", "2000000000", "--budget", refused)},
	"`maximal --budget`": {past(dna+"kindred seq maximal a b", "1000000000", "--budget", refused)},
	"`--max-length`": {
		past("yes | kindred seq lcs - a.py", "67108864", "--max-length", refused),
		past("yes '' | kindred seq lcs - a.py", "67108864", "--max-length", refused),
		past("yes 1 | kindred seq increasing - a.py", "67108864", "--max-length", refused),
	},
	"Different words, lines and records": {
		past("seq 100000000 | kindred seq lcs --by line - a.py", "256 MiB", "--max-length", refused),
		past("yes '>a' | kindred seq maximal -", "256 MiB", "--max-length", refused),
	},
	"`--max-alphabet`": {past("seq 100000000 | kindred seq sketch --by line --keep 2 -", "1024", "--max-alphabet", refused)},
	"A word, a line or a FASTQ read": {
		past(`yes | tr -d '\n' | kindred seq lcs --by word - a.py`, "16 MiB", refused),
		past(`{ printf '@a\nA\n+\nI\n@b\n'; yes ACGT; } | kindred seq lcs - a.py`, "16 MiB", refused),
	},
}

// refusals returns the limit of each row in the tables above the caps on work, by its first cell.
func refusals(t *testing.T) map[string]string {
	page, err := os.ReadFile("../../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	tables, _, _ := strings.Cut(string(page), "## Caps on work")
	rows := map[string]string{}
	for line := range strings.Lines(tables) {
		if cells := strings.Split(line, " | "); len(cells) > 1 && cells[0] != "| What" && cells[0] != "| ---" {
			rows[strings.TrimPrefix(cells[0], "| ")] = cells[1]
		}
	}
	return rows
}

// namesFigure reports whether some trial must print a figure that the manual gives.
func namesFigure(trials []trial, limit string) bool {
	limit = strings.ReplaceAll(limit, ",", "")
	isInLimit := func(word string) bool { return word[0] >= '0' && word[0] <= '9' && strings.Contains(limit, word) }
	for _, one := range trials {
		says := slices.DeleteFunc(slices.Clone(one.says), func(said string) bool { return strings.HasPrefix(said, "status") })
		if slices.ContainsFunc(strings.Fields(strings.Join(says, " ")), isInLimit) {
			return true
		}
	}
	return strings.HasPrefix(limit, "As in")
}

func TestEveryLimitRefusesAndNamesItself(t *testing.T) {
	rows := refusals(t)
	for row := range trials {
		if rows[row] == "" {
			t.Errorf("docs/limits.md has no row %q", row)
		}
	}
	server := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", server, "../../../lsp/cmd/kindred-lsp").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	examples, err := filepath.Abs("../../../examples")
	if err != nil {
		t.Fatal(err)
	}
	setup := fmt.Sprintf("PATH='%s':$PATH examples='%s'\n%s", server, examples, prelude)
	for row, limit := range rows {
		if !namesFigure(trials[row], limit) {
			t.Errorf("no trial goes past %q, and is told of %s", row, limit)
		}
		for _, one := range trials[row] {
			t.Run(row, func(t *testing.T) {
				if strings.Contains(one.script, "browse ") {
					needTmux(t)
				}
				t.Parallel()
				t.Log(one.script)
				workshop{t, t.TempDir()}.follow(setup + one.script + "\necho status $?")(one.says...)
			})
		}
	}
}
