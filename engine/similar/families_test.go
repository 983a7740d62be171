package similar

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// statements returns lines that are unlike those of any other topic.
func statements(topic string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "  total = %s%d(total, item.%sField%d)\n", topic, i, topic, i)
	}
	return text.String()
}

func script(topic string) string {
	return "function " + topic + "(item) {\n" + statements(topic, 10) + "}\n"
}

func class(variable string) string {
	text := "class Basket:\n"
	for i := range 8 {
		text += fmt.Sprintf("  def step%d(self, %s):\n    self.part%d.put%d(%s, %s.size%d)\n", i, variable, i, i, variable, variable, i)
	}
	return text
}

func notebook(code string) string {
	lines := strings.ReplaceAll(strings.TrimSuffix(code, "\n"), "\n", "\\n\",\n\"")
	return "{\"cells\": [\n{\"cell_type\": \"code\", \"source\": [\n\"" + lines + "\"\n]}]}\n"
}

func twice(extension, text string) tree {
	return tree{"a" + extension: text, "b" + extension: text}
}

func TestWhatIsReadAndHowItIsTold(t *testing.T) {
	python := "def pay(item):\n" + statements("pay", 10)
	rust := "fn pay() {\n" + statements("pay", 10) + "}\n"
	key := "-----BEGIN CERTIFICATE-----\n" + strings.ReplaceAll(statements("key", 12), "(", "") + "-----END CERTIFICATE-----\n"
	key = strings.ReplaceAll(key, ")", "")
	fields := func(topic string) string {
		return "class A {\n" + strings.ReplaceAll("int @a;\nString @b;\nlong @c;\nDate @d;\nList<Item> @e;\nint @f;\nSet<Tag> @g;\nbyte[] @h;\n"+
			"Map<Id, Row> @i;\nboolean @j;\nDate @k;\nfloat @l;\nchar @m;\n", "@", topic) + "}\n"
	}
	withTests := options
	withTests.Tests = true
	for name, c := range map[string]struct {
		files tree
		Options
		want []string
	}{
		"a class of short methods":   {twice(".py", class("item")), options, []string{"a.py:1-17 b.py:1-17"}},
		"the same, renamed":          {tree{"a.py": class("item"), "b.py": class("thing")}, options, []string{"a.py:1-17 b.py:1-17"}},
		"a property":                 {twice(".swift", "var body: some View {\n"+statements("draw", 10)+"}\n"), options, []string{"a.swift:1-12 b.swift:1-12"}},
		"statements at the top":      {twice(".cs", statements("run", 10)), options, []string{"a.cs:1-10 b.cs:1-10"}},
		"declarations of one shape":  {tree{"a.java": fields("one"), "b.java": fields("other")}, options, nil},
		"the same declarations":      {twice(".java", fields("one")), options, []string{"a.java:1-15 b.java:1-15"}},
		"neighbours are one family":  {tree{"a.js": script("pay") + script("ship"), "b.js": strings.ReplaceAll(script("pay")+script("ship"), "total", "sum")}, options, []string{"a.js:1-24 b.js:1-24"}},
		"but not in the other order": {tree{"a.js": script("pay") + script("ship"), "b.js": script("ship") + script("pay")}, options, []string{"a.js:1-12 b.js:13-24", "a.js:13-24 b.js:1-12"}},
		"nor far apart": {
			tree{"a.js": script("pay") + script("own") + script("ship"), "b.js": script("pay") + script("ship")},
			options, []string{"a.js:1-12 b.js:1-12", "a.js:25-36 b.js:13-24"},
		},
		"a whole file, and a third copy of a part": {
			tree{"a.js": "import a from 'a'\n" + script("pay") + script("ship"), "b.js": "import a from 'a'\n" + script("pay") + script("ship"), "c.js": script("ship")},
			options, []string{"a.js:1-25 b.js:1-25", "a.js:14-25 b.js:14-25 c.js:1-12"},
		},
		"a few verbatim lines": {
			tree{"a.js": "function a() {\n" + statements("own", 20) + statements("pay", 6) + "}\n", "b.js": "function b() {\n" + statements("pay", 6) + statements("other", 20) + "}\n"},
			options, []string{"a.js:22-27 b.js:2-7"},
		},
		"a script block":            {tree{"a.vue": "<script>\n" + script("pay") + "</script>\n", "b.ts": script("pay")}, options, []string{"a.vue:2-13 b.ts:1-12"}},
		"a notebook":                {tree{"a.ipynb": notebook(python), "b.py": python}, options, []string{"a.ipynb:3-13 b.py:1-11"}},
		"tests among code":          {twice(".rs", "#[cfg(test)]\nmod tests {\n"+rust+"}\n"), options, nil},
		"tests among code if asked": {twice(".rs", "#[cfg(test)]\nmod tests {\n"+rust+"}\n"), withTests, []string{"a.rs:3-14 b.rs:3-14"}},
		"a certificate":             {twice(".pem", key), options, nil},
		"a certificate in settings": {twice(".yaml", "cert: |\n"+key), options, nil},
		"an ignored file":           {tree{"a.js": script("pay"), "b.js": script("pay") + "\n// kindred:ignore-file\n"}, options, nil},
		"a comment about that":      {tree{"a.js": script("pay"), "b.js": script("pay") + "\n// Write kindred:ignore-file to skip it.\n"}, options, []string{"a.js:1-12 b.js:1-12"}},
		"an ignored region": {
			twice(".js", script("pay")+"// kindred:ignore-start\n"+script("own")+script("other")+"// kindred:ignore-end\n"+script("ship")),
			options, []string{"a.js:1-12 b.js:1-12", "a.js:39-50 b.js:39-50"},
		},
		"a region without an end": {twice(".js", script("pay")+"/* kindred:ignore-start */\n"+script("ship")), options, []string{"a.js:1-12 b.js:1-12"}},
		"a silenced function in a copied file": {
			twice(".js", script("pay")+"\n// kindred:ignore\n"+script("own")), options, []string{"a.js:1-12 b.js:1-12"},
		},
	} {
		if got := c.files.families(t, c.Options); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestWhatMattersComesFirst(t *testing.T) {
	parameters := func(name string) string {
		return "def " + name + "(\n" + strings.ReplaceAll(strings.ReplaceAll(statements("arg", 30), "(total, item", ""), ")", ",") + "):\n" + statements(name, 1)
	}
	alike := strings.ReplaceAll(statements("alike", 14), "total,", "total, 1,")
	files := tree{
		"same1.js": script("pay"), "same2.js": script("pay"),
		"alike1.js": "function a() {\n" + alike + "}\n", "alike2.js": "function a() {\n" + strings.ReplaceAll(alike, "1,", "2,") + "}\n",
		"prose1.md": statements("text", 60), "prose2.md": statements("text", 60),
		"config1.yaml": statements("key", 40), "config2.yaml": statements("key", 40),
		"list1.py": parameters("get"), "list2.py": parameters("put"),
	}
	families, _, _ := files.index(options).Families(t.Context())
	var got []string
	for _, family := range families {
		got = append(got, family.Members[0].Path+" "+family.Kind.String())
	}
	if want := []string{"same1.js code", "alike1.js code", "config1.yaml config", "prose1.md prose", "list1.py boilerplate"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestKindsOfCode(t *testing.T) {
	at := func(text string, paths ...string) tree {
		files := tree{"home/demo/app/main.js": "start()\n"}
		for _, path := range paths {
			files["home/demo/app/"+path] = text
		}
		return files
	}
	var page strings.Builder
	for _, topic := range strings.Fields("rate sum floor count round limit") {
		fmt.Fprintf(&page, "<p>\n  Call <code>%s</code> on every sample that has a value, and keep the %s.\n  (<a href=\"#\">See <code>%s(v)</code></a>)\n</p>\n", topic, topic, topic)
	}
	for name, c := range map[string]struct {
		files tree
		want  Kind
	}{
		"examples":                   {at(script("pay"), "examples/a.js", "iOS Demo/b.js"), Example},
		"an example of other code":   {at(script("pay"), "examples/a.js", "b.js"), Code},
		"all that is scanned":        {at(script("pay"), "a.js", "b.js"), Code},
		"a package named example":    {at(script("pay"), "src/com/example/a.js", "src/com/example/b.js"), Code},
		"manifests for two versions": {at(statements("add", 10), "Package.swift", "Package@swift-6.swift"), Boilerplate},
		"text between tags":          {at("const help = <>\n"+page.String()+"</>\n", "a.tsx", "b.tsx"), Prose},
		"commands of many words":     {at(strings.ReplaceAll(statements("run a b c d e", 10), "total = ", ""), "a.sh", "b.sh"), Code},
		"forwarders that differ":     {tree{"a.py": class("item"), "b.py": strings.ReplaceAll(class("item"), ".put", ".inner.put")}, Boilerplate},
		"the same ones, renamed":     {tree{"a.py": class("item"), "b.py": class("thing")}, Code},
	} {
		families, _, _ := c.files.index(options).Families(t.Context())
		if len(families) != 1 || families[0].Kind != c.want {
			t.Errorf("%s: got %+v, want one of %v", name, families, c.want)
		}
	}
}

func TestAFamilyOfNeighboursIsNoMoreAlikeThanItsParts(t *testing.T) {
	edited := strings.Replace(script("ship"), statements("ship", 2), statements("post", 2), 1)
	families, _, _ := tree{"a.js": script("pay") + script("ship"), "b.js": script("pay") + edited}.index(options).Families(t.Context())
	if len(families) != 1 || len(families[0].Parts) < 2 || families[0].Similarity > 0.95 || families[0].Similarity < 0.85 {
		t.Errorf("got %+v", families)
	}
}
