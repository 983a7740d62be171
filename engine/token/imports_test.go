package token

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func importsOf(name, src string) Imports {
	language := ForFile(name, nil)
	return language.Imports(language.Tokens(nil, []byte(src)), []byte(src))
}

func TestEachBindingCanBeImportedAlone(t *testing.T) {
	for name, c := range map[string]struct{ src, want string }{
		"a.go": {
			"package a\n\nimport (\n\t\"os\"\n\t_ \"embed\"\n\tkit \"x.org/tools\" // Why.\n\t\"x.org/go-yaml/v3\"\n)\nimport \"io\"\n",
			`os: import "os"|: import _ "embed"|kit: import kit "x.org/tools"|yaml: import "x.org/go-yaml/v3"|io: import "io"`,
		},
		"a.py": {
			"import os.path, re as r\nfrom .a.b import (\n    c,\n    d as e,\n)\nfrom f import *\n",
			"os: import os.path|r: import re as r|c: from .a.b import c|e: from .a.b import d as e|: from f import *",
		},
		"a.ts": {
			"import a, { b as c, type D } from './m';\nimport * as n from \"n\"\nimport type { E } from 'e'\nimport 'f'\nconst { g } = require('g')\n",
			`a: import a from './m';|c: import { b as c } from './m';|D: import { type D } from './m';|n: import * as n from "n"|` +
				`E: import type { E } from 'e'|: import 'f'|g: const { g } = require('g')`,
		},
		"a.rs": {
			"use std::{io::{self, Read}, fmt as f};\npub use crate::a::*;\n",
			"io: use std::io;|Read: use std::io::Read;|f: use std::fmt as f;|: use crate::a::*;",
		},
		"A.java": {"package a;\nimport static b.C.d;\nimport e.F;\n", "d: import static b.C.d;|F: import e.F;"},
		"a.c":    {"#include <stdio.h>\n#include \"a.h\"\n", `: #include <stdio.h>|: #include "a.h"`},
	} {
		var got []string
		for _, b := range importsOf(name, c.src).Bindings {
			_, statement, _ := Imports{}.Add(b)
			statement = strings.TrimSuffix(statement, "\n")
			got = append(got, fmt.Sprintf("%s: %s", b.Name, statement))
			if !importsOf(name, statement+"\n").Has(b) {
				t.Errorf("%s: %q does not import %+v", name, statement, b)
			}
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("%s: got %s", name, strings.Join(got, "|"))
		}
	}
}

func TestAddingAnImport(t *testing.T) {
	for _, c := range []struct{ name, wanted, src, want string }{
		{"a.go", `import "io"`, "package a\nimport (\n\t\"fmt\"\n\t\"os\"\n\n\t\"a.org/b\"\n)\n", "package a\nimport (\n\t\"fmt\"\n\t\"io\"\n\t\"os\"\n\n\t\"a.org/b\"\n)\n"},
		{"a.go", `import "bytes"`, "package a\nimport (\n\t\"fmt\"\n)\n", "package a\nimport (\n\t\"bytes\"\n\t\"fmt\"\n)\n"},
		{"a.go", `import "io"`, "package a\n\nvar b int\n", "package a\nimport \"io\"\n\nvar b int\n"},
		{"a.py", "from a import b, c", "\"\"\"Doc.\"\"\"\nimport os\nx = 1\nimport late\n", "\"\"\"Doc.\"\"\"\nimport os\nfrom a import b\nx = 1\nimport late\n"},
		{"a.py", "import os", "def f():\n    import re\n", ""},
	} {
		line, text, ok := importsOf(c.name, c.src).Add(importsOf(c.name, c.wanted).Bindings[0])
		got := strings.Join(slices.Insert(strings.SplitAfter(c.src, "\n"), line, text), "")
		if ok != (c.want != "") || ok && got != c.want {
			t.Errorf("%q with %s: %q, %v", c.src, c.wanted, got, ok)
		}
	}
}

func FuzzImports(f *testing.F) {
	for _, src := range []string{"import (\n\"a\"\n", "from a import (b as", "import a, {b} from 'c'", "use a::{b,{}};", "pub use", "x = require('a')", "import a from '"} {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		for _, name := range []string{"a.go", "a.py", "a.ts", "a.rs", "a.php", "a.c"} {
			imports := importsOf(name, src)
			for _, b := range imports.Bindings {
				if line, _, _ := imports.Add(b); b.First > b.Last || line > strings.Count(src, "\n")+1 {
					t.Errorf("%s: %+v goes to line %d", name, b, line)
				}
			}
		}
	})
}
