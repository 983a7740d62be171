package seqfile

import (
	"bufio"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"
)

// check wants the value, or for a want that starts with "!" an error that holds the rest of it.
func check(t *testing.T, file string, got any, err error, want string) {
	t.Helper()
	if message, wantsError := strings.CutPrefix(want, "!"); wantsError {
		if err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%q: got %v, %v; want an error with %q", file, got, err, message)
		}
	} else if err != nil || strings.ReplaceAll(fmt.Sprint(got)+" ", "/1 ", " ") != want+" " {
		t.Errorf("%q: got %v, %v; want %s", file, got, err, want)
	}
}

var auto = Options{Decimal: AutoDecimal}

var seriesFiles = []struct {
	file, column string
	mark         Decimal
	want         string
}{
	{"", "", AutoDecimal, ""},
	{"3 -1 +2e1 .5 010/4 50% −7", "", AutoDecimal, "3 -1 20 1/2 5/2 1/2 -7"},
	{"1,2,3", "", AutoDecimal, "1 2 3"},
	{"1,5", "", AutoDecimal, "1 5"},
	{"1, 2, 3,\n4, 5", "", AutoDecimal, "1 2 3 4 5"},
	{"[1,\n 2.5,3]", "", AutoDecimal, "1 5/2 3"},
	{"1 2\n3 4", "", AutoDecimal, "1 2 3 4"},
	{"1,5 2,25", "", AutoDecimal, "3/2 9/4"},
	{"1,5;1.234", "", AutoDecimal, "3/2 1234"},
	{"1,234;0.5;1\u00A0000", "", AutoDecimal, "1234 1/2 1000"},
	{"# note\nLevels in 2020\nlevel\n1\n\n2\n", "", AutoDecimal, "1 2"},
	{"day,level\nMon,1\nTue,\nWed,\"1,500.5\"\nTotal,1501.5", "", AutoDecimal, "1 3001/2"},
	{"sep=;\n;a;B\n;1;2\n;3;4\n;;\n", "b", AutoDecimal, "2 4"},
	{"a b\nr1 1 2\nr2 3 4", "b", AutoDecimal, "2 4"},
	{"a b\nr1 1 2\n2 3 4", "3", AutoDecimal, "2 4"},
	{"1,5\n2,5", "", DecimalComma, "3/2 5/2"},
	{"1,5\n2,6", "2", AutoDecimal, "5 6"},
	{"1,5\n2,5", "", AutoDecimal, "!say --column N or --decimal comma"},
	{"1,234;2", "", AutoDecimal, "!line 1, column 1: the comma in \"1,234\""},
	{"a,b\n1,2\n3,4", "", AutoDecimal, "!it has 2 columns"},
	{"a,b\n1,2", "c", AutoDecimal, `!no column "c"`},
	{"a,b\n1,\n2,", "b", AutoDecimal, "!column 2 has no numbers"},
	{"1O\n2", "", AutoDecimal, `!line 1, column 1: "1O" is not a number`},
	{"NaN\n2", "", AutoDecimal, `!line 1, column 1: "NaN" is not a number`},
	{"1\n1e999999999", "", AutoDecimal, "!line 2"},
	{"1 0x10", "", AutoDecimal, "!0x10"},
	{"1 1/0", "", AutoDecimal, "!1/0"},
	{"$10\n20", "", AutoDecimal, `!line 1, column 1: "$10" is not a number`},
	{"$10,1\n$20,2", "", AutoDecimal, "!two columns"},
	{"price\n1\n#N/A\n2", "", AutoDecimal, `!line 3, column 1: "#N/A"`},
	{"price\n1\n#####\n2", "", AutoDecimal, `!line 3, column 1: "#####"`},
	{"#####\n# prices\n#####\n1\n#TODO\n2", "", AutoDecimal, "1 2"},
	{";day;level\n;Mon;#WERT!\n;Tue;2", "", AutoDecimal, `!line 2, column 3: "#WERT!"`},
	{"day,level\nMon,high\nTue,2", "level", AutoDecimal, `!line 2, column 2: "high"`},
	{"day,level\nMon,\nTue,2", "level", AutoDecimal, "2"},
	{"1 NaN\n2\n3", "", AutoDecimal, `!line 1, column 2: "NaN"`},
	{"[\n\"x\",\n1]", "", AutoDecimal, `!line 2, column 1: "x"`},
	{"a,b\n1,2\n3,4,5\n6,7", "a", AutoDecimal, `!line 3, column 3: "5" has no heading`},
	{"a,b\n1,2\n3,4,odd\n6,7", "a", AutoDecimal, "1 3 6"},
	{"Sales\ncity,2019,2020\nOslo,1,2\nBern,3,4", "2020", AutoDecimal, "2 4"},
	{"level,2019\n1,2\n3,4", "level", AutoDecimal, "1 3"},
	{"2019,2020\n1,2\n3,4", "2", AutoDecimal, "!line 1, column 2: 2020 may be a heading or a value"},
	{"a,b\n2019,2020\n1,2", "2", AutoDecimal, "2020 2"},
	{"2019,5\n2020,6", "1", AutoDecimal, "2019 2020"},
	{"a,tags\n1,x;y\n2,z|w", "a", AutoDecimal, "1 2"},
	{"colour,a\n#ff0000,1\n#00ff00,2", "a", AutoDecimal, "1 2"},
	{"Level,m\nMon;1,5\nTue;2,5", "", AutoDecimal, "3/2 5/2"},
	{"Level,m\n1,5\n2,5", "", DecimalComma, "3/2 5/2"},
	{"Levels, by day\nMon;1,5\nTue;2,5", "", AutoDecimal, "3/2 5/2"},
	{"a;1.000\nb;2", "", AutoDecimal, `!line 1, column 2: the point in "1.000"`},
	{"a;1.000\nb;2", "", DecimalComma, "1000 2"},
	{"a;1.000\nb;2.5", "", AutoDecimal, "1 5/2"},
}

func TestSeries(t *testing.T) {
	for _, c := range seriesFiles {
		series, err := ParseSeries(c.file, c.column, Options{Decimal: c.mark})
		check(t, c.file, strings.Trim(fmt.Sprint(series), "[]"), err, c.want)
	}
}

var weightFiles = [][2]string{
	{"a 3\nb 0", "map[97:3 98:0]"},
	{"a=3\nb = 0\n", "map[97:3 98:0]"},
	{"a: 3\nb:0", "map[97:3 98:0]"},
	{"My weights\nletter;value\na;3,0\n\" \";2\n#;4", "map[32:2 35:4 97:3]"},
	{"Weight,letter,remark\n3,\",\",comma\n2,1", "map[44:3 49:2]"},
	{"letter,value\na,\nb,1", "!line 2: want a symbol and a weight"},
	{"a x\nb 1", `!line 1, column 2: "x" is not a number`},
	{"a 1\nbc 1", `!line 2, column 1: "bc" is not one character`},
	{"a 0.5", "!not a whole number"},
	{"a -1", "!negative"},
	{"a 1\na 2", "!two weights"},
	{"", "!no weights"},
	{"a;3\nb;1.000", `!line 2, column 2: the point in "1.000"`},
	{"a\t1.000", `!the point in "1.000"`},
	{"a,1.000", "map[97:1]"},
	{"ab,3\nc,1", `!line 1, column 1: "ab" is not one character`},
	{"a,3,x\nc,1", "!line 1: want a symbol and a weight"},
	{"letter,2020\nc,1", "map[99:1]"},
	{"weight,letter\n#N/A,a\n2,b", `!line 2, column 1: "#N/A"`},
}

func TestWeights(t *testing.T) {
	for _, c := range weightFiles {
		weights, err := ParseWeights(c[0], &Alphabet{By: Char}, auto)
		check(t, c[0], weights, err, c[1])
	}
}

var matrixFiles = [][2]string{
	{"# as NCBI has it\n   a  b\na  2 -1\nb  0  3\n", "{map[97:0 98:1] map[97:0 98:1] [[2 -1] [0 3]]}"},
	{"Scores\nfrom/to;b;a\na;1;2\n", "{map[97:0] map[97:1 98:0] [[1 2]]}"},
	{",0,1\n0,5,0\n1,0,7", "{map[48:0 49:1] map[48:0 49:1] [[5 0] [0 7]]}"},
	{",a,b\na,NaN,0\nb,0,1", `!line 2, column 2: "NaN" is not a number`},
	{"a b\na 1 0\nb 1", "!line 3: want a symbol and 2 scores"},
	{",a,b\na,#REF!,#REF!\nb,0,1", `!line 2, column 2: "#REF!"`},
	{"a a\na 1 0", "!listed twice"},
	{"a b", "!no score matrix"},
}

func TestMatrices(t *testing.T) {
	for _, c := range matrixFiles {
		m, err := ParseMatrix(c[0], &Alphabet{By: Char}, auto)
		check(t, c[0], m, err, c[1])
	}
}

const motif = "| A3/4 C1/4 | G1"

var profileFiles = [][2]string{
	{"a-R\nu\n", "| A1 | A1/2 G1/2 | T1"},
	{">x\n; 1 note\nN\n>y\nb", "x | A1/4 C1/4 G1/4 T1/4 y | C1/3 G1/3 T1/3"},
	{"@r\nCN\n+\n+I\n", "r | A1/30 C9/10 G1/30 T1/30 | A1/4 C1/4 G1/4 T1/4"},
	{">m name\nA [ 3 0 ]\nC [ 1 0 ]\nG [0 2]\nT [ 0 0 ]\n", "m " + motif},
	{">m\nA\t[\t3\t0\t]\nC\t[\t1\t0\t]\nG\t[\t0\t2\t]\nT\t[\t0\t0\t]\n", "m " + motif},
	{"3 0\n1 0\n0 2\n0 0", motif},
	{"3 1 0 0\n0 0 2 0", motif},
	{"A motif\npos;a;c;g;u;note\n1;0,75;0,25;0;0;weak\n2;0;0;1;0", motif},
	{"#,A,C,G,T\n1,3,1,0,0\n2,0,0,2,0", motif},
	{"i,A,C,G,T\n1,75%,25%,0,0\n2,0,0,100%,0", motif},
	{"A C G T\n1 3 1 0 0\n2 0 0 2 0", motif},
	{",1,2\nA,3/4,0\nC,1/4,0\nG,0,1\nT,0,0", motif},
	{"a,b,c\n0.33,0.33,0.33", "| a33/100 b33/100 c33/100"},
	{"a,b\n0.5,0.5\n0.5,0.9", "!position 2 add up to 1.400"},
	{"a,b\n1,1\n0,0", "!position 2 add up to 0.000"},
	{"a,b\n1.5,-0.5", "!line 2, column 2: -0.5 is negative"},
	{"a 1 2\nb 1", "!line 2, column 3: a number is missing"},
	{"1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1", "!label its rows or its columns"},
	{"A,C,G,T\n#DIV/0!,0,0,0\n0,1,0,0", `!line 2, column 1: "#DIV/0!"`},
	{"#N/A 0\n1 0\n0 2\n0 0", `!line 1, column 1: "#N/A"`},
	{"A,#N/A,#N/A\nC,1,1\nG,1,1", `!line 1, column 2: "#N/A"`},
	{"Ade,3,0\nC,1,0\nG,0,2", `!line 1, column 1: the label "Ade"`},
	{">p\nAC\nMEL", "!line 3, column 2: 'E' is not an IUPAC"},
}

func readProfiles(file string) (profiles []Profile, err error) {
	err = ScanProfiles(bufio.NewReaderSize(strings.NewReader(file), headBytes), 1<<20, 33, auto, func(p Profile) error {
		profiles = append(profiles, p)
		return nil
	})
	return profiles, err
}

func TestProfiles(t *testing.T) {
	for _, c := range profileFiles {
		profiles, err := readProfiles(c[0])
		var words []string
		for _, p := range profiles {
			words = append(words, p.Name)
			for _, choices := range p.Positions {
				words = append(words, "|")
				for _, choice := range choices {
					if choice.Probability.Sign() > 0 {
						words = append(words, string(rune(choice.Symbol))+choice.Probability.RatString())
					}
				}
			}
		}
		check(t, c[0], strings.TrimSpace(strings.Join(words, " ")), err, c[1])
	}
}

// TestNoValueIsDroppedInSilence spoils each number of each kind of table in turn.
func TestNoValueIsDroppedInSilence(t *testing.T) {
	series := func(text string, o Options) error { _, err := ParseSeries(text, "", o); return err }
	weights := func(text string, o Options) error { _, err := ParseWeights(text, &Alphabet{By: Word}, o); return err }
	matrix := func(text string, o Options) error { _, err := ParseMatrix(text, &Alphabet{By: Char}, o); return err }
	profile := func(text string, o Options) error { _, err := section{body: text, firstLine: 1}.parse(o); return err }
	for _, c := range []struct {
		file  string
		parse func(string, Options) error
	}{
		{"7\n7\n7", series}, {"price\n7\n7", series}, {"7,7,7", series}, {"day,price\nMon,7\nTue,7", series}, {"7,Mon\n7,Tue", series},
		{"cat,7\ndog,7", weights}, {"word,weight\ncat,7\ndog,7", weights}, {",a,b\na,7,7\nb,7,7", matrix},
		{"A,C,G,T\n7,7,7,7\n7,7,7,7", profile}, {"A,7\nC,7\nG,7\nT,7", profile}, {"7,7\n7,7\n7,7\n7,7", profile},
	} {
		for _, separator := range []string{",", ";", "\t"} {
			file := strings.ReplaceAll(c.file, ",", separator)
			if err := c.parse(file, Options{Decimal: AutoDecimal, Warn: func(err error) { t.Errorf("%q: warning: %v", file, err) }}); err != nil {
				t.Errorf("%q: %v", file, err)
			}
			for at := range file {
				for _, bad := range strings.Fields("#N/A #DIV/0! #NAME? #¡VALOR! #NV $7 -$7 US$7 €7 7€ (7) <7 '7 NaN None 7x") {
					if spoilt := file[:at] + bad + file[at+1:]; file[at] == '7' && c.parse(spoilt, auto) == nil {
						t.Errorf("%q was accepted", spoilt)
					}
				}
			}
		}
	}
}

func TestDoubtsAreTold(t *testing.T) {
	for file, want := range map[string]string{
		"values: 1 2\n3 4":                     `line 1, column 2: "1" is taken as part of a title`,
		"city,2020\nA,1\nB,2":                  "line 1, column 2: 2020 is read as a value",
		"a,1\n#tag,2\nb,3":                     "line 2, column 1: the line is taken as a comment",
		"day,level\nMon,about 1\nTue,2\nWed,3": `line 2, column 2: "about 1" is taken as a heading`,
		"what,n\n# of users,1\nb,3\nc,4":       "line 2, column 1: the line is taken as a comment",
		"Levels in 2020\n1\n2":                 "",
	} {
		got := ""
		_, err := ParseSeries(file, "", Options{Decimal: AutoDecimal, Warn: func(err error) { got += err.Error() }})
		if err != nil || !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, %v; want %q", file, got, err, want)
		}
	}
}

// FuzzProfile: each position that is accepted is a distribution over different symbols.
func FuzzProfile(f *testing.F) {
	for _, c := range profileFiles {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, file string) {
		profiles, _ := readProfiles(file)
		for _, p := range profiles {
			for _, choices := range p.Positions {
				total, seen := big.NewRat(-1, 1), map[uint32]bool{}
				for _, c := range choices {
					if seen[c.Symbol] || c.Probability.Sign() < 0 || c.Probability.Cmp(big.NewRat(1, 1)) > 0 {
						t.Fatalf("bad choices %v", choices)
					}
					seen[c.Symbol] = true
					total.Add(total, c.Probability)
				}
				if total.Abs(total).Cmp(big.NewRat(roundingPercent, 100)) > 0 {
					t.Fatalf("%v do not add up to 1", choices)
				}
			}
		}
	})
}

// FuzzScores: a matrix that is accepted has a score for each pair of its labels, and no weight is negative.
func FuzzScores(f *testing.F) {
	for _, c := range slices.Concat(matrixFiles, weightFiles) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, file string) {
		for _, by := range []Unit{Char, Word} {
			m, _ := ParseMatrix(file, &Alphabet{By: by}, auto)
			if len(m.Scores) != len(m.Rows) || slices.ContainsFunc(m.Scores, func(row []int) bool { return len(row) != len(m.Columns) }) {
				t.Fatalf("%v is not a full matrix", m)
			}
			weights, _ := ParseWeights(file, &Alphabet{By: by}, auto)
			if slices.ContainsFunc(slices.Collect(maps.Values(weights)), func(w int) bool { return w < 0 || w > maxWhole }) {
				t.Fatalf("%v has a weight out of range", weights)
			}
		}
	})
}

// FuzzSeries: a series that is accepted reads the same when it is written out as fractions.
func FuzzSeries(f *testing.F) {
	for _, c := range seriesFiles {
		f.Add(c.file, c.column)
	}
	f.Fuzz(func(t *testing.T, file, column string) {
		series, _ := ParseSeries(file, column, auto)
		again, err := ParseSeries(fmt.Sprint(series), "", auto)
		if err != nil || !slices.EqualFunc(series, again, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
			t.Fatalf("%v was read back as %v, %v", series, again, err)
		}
	})
}
