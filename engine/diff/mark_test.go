package diff

import (
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

// marked returns the changed lines, deleted ones first, with their marks in brackets and » before those that moved.
func marked(name, oldText, newText string, options Options) string {
	f := CompareForReader([]byte(oldText+"\n"), []byte(newText+"\n"), options)
	f.Language = token.ForFile(name, nil)
	Explain([]*File{f})
	var out []string
	for _, edit := range f.Edits {
		for _, line := range slices.Concat(edit.Deleted, edit.Inserted) {
			text := string(line.Text)
			for _, span := range slices.Backward(line.Spans) {
				text = text[:span.Start] + "‹" + text[span.Start:span.End] + "›" + text[span.End:]
			}
			if line.Displaced || line.Move != nil {
				text = "»" + text
			}
			out = append(out, text)
		}
	}
	return strings.Join(out, "\n")
}

//nolint:misspell // The typos are what is tested.
func TestMarksPointAtTheChange(t *testing.T) {
	for name, c := range map[string]struct {
		file, old, new string
		options        Options
	}{
		"letters change places": {file: "a.py", old: "x = maximumrec‹ie›vesize", new: "x = maximumrec‹ei›vesize"},
		"two typos in a row":    {file: "a.md", old: "Set the enviroment configuraton now", new: "Set the enviro‹n›ment configurat‹i›on now"},
		"a typo beside a word":  {file: "a.md", old: "Set up the enviroment ‹first› of all", new: "Set up the enviro‹n›ment ‹last› of all"},
		"nothing but a typo":    {file: "a.txt", old: "enviroment", new: "enviro‹n›ment"},
		"a typo in a re-wrap":   {file: "a.md", old: "one enviroment two three four five\nsix seven", new: "one enviro‹n›ment two\nthree four five six seven"},
		"Thai":                  {file: "a.txt", old: "วันนี้ฉันกิน‹ข้าว›ที่บ้านของเพื่อน", new: "วันนี้ฉันกิน‹ผลไม้›ที่บ้านของเพื่อน"},
		"katakana":              {file: "a.txt", old: "この‹サーバー›を再起動します", new: "この‹ルーター›を再起動します"},
		"Chinese":               {file: "a.txt", old: "我们明天去‹北京›开会", new: "我们明天去‹上海›开会"},
		"a split line": {
			file: "a.js", old: "return valve.isOpen();", new: "return ‹(›\n  valve.isOpen() ‹&&›\n  pump.isPrimed()\n‹)›;",
		},
		"joined lines": {file: "a.py", old: "from shop import Order\nfrom shop import Invoice", new: "from shop import Order‹,› Invoice"},
		"a word that another statement has": {
			file: "a.py", old: "draw(canvas, ‹width›)", new: "draw(canvas, ‹height›)\nprint(width)",
		},
		"all white space ignored": {
			file: "a.txt", old: "bolt\tsteel\tlong\t‹grey›\tboxed", new: " bolt steel long ‹blue› boxed ", options: Options{IgnoreAllSpace: true},
		},
		"its amount ignored": {
			file: "a.ml", old: "let  n=area w ‹margin›", new: "let n‹ ›=area w ‹padding›", options: Options{IgnoreSpaceChange: true},
		},
		"case ignored": {file: "a.txt", old: "a BOLT of ‹grey› steel", new: "a bolt of ‹blue› steel", options: Options{IgnoreCase: true}},
	} {
		plain := strings.NewReplacer("‹", "", "›", "").Replace
		if got, want := marked(c.file, plain(c.old), plain(c.new), c.options), c.old+"\n"+c.new; got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestAVersionNeverMoves(t *testing.T) {
	for _, format := range []string{"name = \"%n\"\nversion = \"%v\"\n\n", "%n:\n  pinned: %v\n\n", "\"%n\": {\n  \"version\": \"%v\",\n},\n"} {
		lock := func(versions ...string) (text string) {
			for k, name := range []string{"alder-of-the-north", "birch-of-the-south", "cedar-of-the-west"} {
				text += strings.NewReplacer("%n", name, "%v", versions[k]).Replace(format)
			}
			return text
		}
		got := marked("a.lock", lock("1.0.3", "2.0.0", "1.0.2"), lock("1.0.4", "2.0.0", "1.0.3"), Options{})
		if strings.Contains(got, "»") || strings.Count(got, "‹1.0.") != 4 {
			t.Errorf("got\n%s\nwant two edited versions", got)
		}
	}
}

func TestAMoveTakesItsLastLines(t *testing.T) {
	const ending = "    }\n  }\n  return true;\n}\n"
	const moved = "function flush(queue) {\n  for (const job of queue.takeAll()) {\n    if (job.isReady()) {\n      dispatch(job);\n" + ending
	const fresh = "function prune(cache, now) {\n  while (cache.size > LIMIT) {\n    if (cache.oldest() < now) {\n      cache.evict();\n" + ending
	kept := strings.Repeat("report.add(user.field, labels.current());\n", 9)
	for name, texts := range map[string][]string{
		"down":            {moved + kept, fresh + kept + moved},
		"up":              {fresh + kept + moved, moved + kept},
		"to another file": {moved + kept, fresh + kept, "", moved},
	} {
		var files []*File
		for pair := range slices.Chunk(texts, 2) {
			files = append(files, CompareForReader([]byte(pair[0]), []byte(pair[1]), Options{}))
			check(t, files[len(files)-1], Options{})
		}
		if moves := Explain(files); len(moves) != 1 || moves[0].From.Count != 8 || moves[0].To.Count != 8 {
			t.Errorf("%s: got %d moves, want one of 8 lines", name, len(moves))
		}
	}
}
