package seqfile

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/text"
)

// recorder is a Sink that keeps everything.
type recorder struct {
	records []Record
	symbols [][]uint32
}

func (r *recorder) Begin(record Record) error {
	r.records, r.symbols = append(r.records, record), append(r.symbols, nil)
	return nil
}

func (r *recorder) Add(symbol uint32) error {
	r.symbols[len(r.symbols)-1] = append(r.symbols[len(r.symbols)-1], symbol)
	return nil
}

func scanBytes(data []byte, alphabet *Alphabet) (*recorder, error) {
	r := new(recorder)
	decoded, err := Decode(iotest.HalfReader(bytes.NewReader(data)))
	if err != nil {
		return r, err
	}
	return r, Scan(decoded, alphabet, 1<<20, r)
}

// describe returns the records of data as "name=sequence", or the error.
func describe(data []byte, by Unit) string {
	alphabet := &Alphabet{By: by}
	r, err := scanBytes(data, alphabet)
	if err != nil {
		return "error: " + err.Error()
	}
	var all []string
	for i, record := range r.records {
		all = append(all, fmt.Sprintf("%s=%q", record.Name, alphabet.Spell(r.symbols[i])))
	}
	return strings.Join(all, " ")
}

func packed(tb testing.TB, data []byte) []byte {
	var out bytes.Buffer
	w, err := gzip.NewWriterLevel(&out, gzip.HuffmanOnly)
	if err == nil {
		_, err = w.Write(data)
	}
	if err != nil || w.Close() != nil {
		tb.Fatal("cannot pack: ", err)
	}
	return out.Bytes()
}

var sequenceFiles = []struct {
	by         Unit
	file, want string
}{
	{Char, "", `=""`},
	{Char, "café\ncrème\n\n", `="café\ncrème"`},
	{Char, "@name\nis not a read\n", `="@name\nis not a read"`},
	{Word, " one  two\nthree\n", `=["one" "two" "three"]`},
	{Line, "> one\n\ntwo", `=["> one" "" "two"]`},
	{Char, "\n; note\n>a first\nac gt\nNN\n\n>b\n>c\nT", `a="ACGTNN" b="" c="T"`},
	{Char, "@r1 x\nac\ngt\n+\n@+\nII\n@r2\n\n+\n\n@r3\nT\n+r3\n!\n", `r1="ACGT" r2="" r3="T"`},
	{Char, "> quoted\nmail, not DNA\n", `error: line 2, column 5: ',' cannot stand in a FASTA sequence; for ordinary text, use --plain`},
	{Char, "@r\nACGT\n+\nIII\n", `error: line 1: the read has 4 letters but 3 qualities`},
	{Char, "@r\nACGT\n+\nIIIII\n", `error: line 1: the read has 4 letters but 5 qualities`},
	{Char, "@r\nA\n+\nI\nA\n", `error: line 5: a FASTQ record must start with @`},
	{Char, `{"by":"char","format":"kindred-sketch","keep":2,"length":2,"sequence":"a\n","version":1}`, `="a\n"`},
	{Word, "format: kindred-sketch\nversion: 1\nby: word\nkeep: 1\nlength: 1\nsequence: [\"a:b\"]\n", `=["a:b"]`},
	{Char, `{"format":"kindred-sketch","version":2,"keep":"new"}`, `error: the sketch has version 2, and this kindred reads version 1`},
	{Char, `{"format":"kindred-sketch","version":1,"by":"char","keep":2,"length":3,"sequence":"ab"}`, `error: the saved sketch is damaged: its sequence is not 3 chars`},
	{Char, `{"format":"kindred-sketch","version":1,"keep":"2"}`, `error: the saved sketch is damaged: its "keep" cannot be a string`},
	{Char, `{"format":"kindred-sketch","version":1,"by":"char","keep":2,"len`, `error: the saved sketch is damaged: unexpected end of JSON input`},
}

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	encodings := []text.Encoding{text.UTF8, text.UTF8BOM, text.UTF16LE, text.UTF16BE, text.UTF16LEBOM, text.UTF16BEBOM, text.Windows1252}
	for _, c := range sequenceFiles {
		for _, encoding := range encodings {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				data, err := encoding.Encode([]byte(strings.ReplaceAll(c.file, "\n", lineEnd)))
				if err != nil {
					t.Fatal(err)
				}
				if got, unpacked := describe(data, c.by), describe(packed(t, data), c.by); got != c.want || unpacked != c.want {
					t.Errorf("%q as %s with %q: got %s, packed %s; want %s", c.file, encoding, lineEnd, got, unpacked, c.want)
				}
			}
		}
	}
}

func TestTroublePastTheHead(t *testing.T) {
	for pad := headBytes - 4; pad <= headBytes+1; pad++ {
		ascii := strings.Repeat("a", pad)
		for _, c := range [][2]string{{"😀é", "😀é"}, {"\xe9\x81z", "é\u0081z"}, {"\r\nb", "\nb"}} {
			if got := describe([]byte(ascii+c[0]), Char); got != fmt.Sprintf("=%q", ascii+c[1]) {
				t.Errorf("%q after %d bytes: got …%s", c[0], pad, got[len(got)-20:])
			}
		}
		if got := describe([]byte(ascii+"\x00"), Char); !strings.Contains(got, "NUL") {
			t.Errorf("NUL after %d bytes was accepted", pad)
		}
	}
	for _, repeats := range []int{10, headBytes} {
		whole := packed(t, bytes.Repeat([]byte("ACGT"), repeats))
		if got := describe(whole[:len(whole)-5], Char); !strings.Contains(got, "cut short") {
			t.Errorf("a cut gzip file gave %.40s", got)
		}
	}
}

// FuzzSequenceFile: whatever is read is valid text, and reads the same when packed.
func FuzzSequenceFile(f *testing.F) {
	for _, c := range sequenceFiles {
		f.Add([]byte(c.file))
	}
	f.Add([]byte("\xff\xfe>\x00\n\x00a\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, by := range []Unit{Char, Word, Line} {
			alphabet := &Alphabet{By: by}
			r, _ := scanBytes(data, alphabet)
			for _, symbol := range slices.Concat(r.symbols...) {
				if !utf8.ValidString(alphabet.Name(symbol)) || by == Char && !utf8.ValidRune(rune(symbol)) {
					t.Fatalf("symbol %d is not text", symbol)
				}
			}
		}
		if got, unpacked := describe(data, Char), describe(packed(t, data), Char); got != unpacked && !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
			t.Fatalf("got %s, but packed %s", got, unpacked)
		}
	})
}

// FuzzSavedSketch: a sketch that is accepted can be saved again and read back the same.
func FuzzSavedSketch(f *testing.F) {
	for _, c := range sequenceFiles {
		if isSketch([]byte(c.file)) {
			f.Add([]byte(c.file), c.by == Word)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, words bool) {
		alphabet := &Alphabet{By: Char}
		if words {
			alphabet.By = Word
		}
		first, err := scanBytes(data, alphabet)
		if err != nil || len(first.records) == 0 || !first.records[0].IsSketch {
			return
		}
		saved, err := json.Marshal(NewSketch(alphabet, first.symbols[0], first.records[0].Keep, 0))
		if err != nil {
			t.Fatal(err)
		}
		second, err := scanBytes(saved, alphabet)
		if err != nil || !slices.Equal(first.records, second.records) || !slices.Equal(first.symbols[0], second.symbols[0]) {
			t.Fatalf("%v was read back as %v, %v", first, second, err)
		}
	})
}

func ExampleParseSeries() {
	series, err := ParseSeries("day;level\nMon;1,5\nTue;2\n", "level", auto)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(series)
	// Output: [3/2 2/1]
}
