package view_test

import (
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

func TestOnlyWholeDeclarationsAreHiddenAsMoved(t *testing.T) {
	const (
		guard    = "if not user.is_admin():\n    log.warning('denied', user.name)\n    raise PermissionError(user.name)\n"
		work     = "records = store.load_all(account)\nfor record in records:\n    store.delete(record.key, force=True)\nstore.flush(account, everything)\n"
		check    = "def check(user):\n    log.warning('denied', user.name)\n    raise PermissionError(user.name)\n"
		wipe     = "def wipe(account):\n    records = store.load_all(account)\n    store.delete(records, force=True)\n    store.flush(account, everything)\n"
		cCheck   = "int check(struct user *user) {\n\twarn(\"denied\", user->name);\n\treturn refuse(user->name);\n}\n"
		cWipe    = "void wipe(int account) {\n\tload_all(account, records);\n\tdelete_all(records, FORCE);\n\tflush(account, everything);\n}\n"
		goType   = "// A User can log in.\ntype User struct {\n\tName, Address string\n\tPermissions []Permission\n}\n"
		goFunc   = "func wipe(account int) {\n\tloadAll(account, records)\n\tdeleteAll(records, force)\n\tflush(account, everything)\n\treport(account, records)\n}\n"
		rbCheck  = "def check(user)\n  warn('denied', user.name)\n  raise PermissionError, user.name\nend\n"
		rbWipe   = "def wipe(account)\n  records = load_all(account)\n  delete_all(records, force: true)\n  flush(account, everything)\nend\n"
		settings = "privileged: true\nhostNetwork: true\nallowPrivilegeEscalation: true\n"
		keys     = "replicas: 3\nimage: registry/app:stable\nzone: eu-west-first-zone\ntier: gold-plated-extra\n"
		goVar    = "var users = register(\n\tfirstUserOfAll,\n\tsecondUserOfAll,\n\tthirdUserOfAll,\n)\n"
		commands = "module load_compiler_collection\nmodule load_message_passing\nmodule load_linear_algebra\n"
	)
	wrapped := func(name, body string) string { return "const " + name + " = use(() => {\n" + indented(body) + "});\n" }
	for _, c := range []struct {
		why, name, moved string
		around           string // The two places are at the "@".
		isHidden         bool
	}{
		{"a function", "a.py", check, "@" + wipe + "@", true},
		{"with its decorator", "a.py", "§cached(\n    size=1,\n)\n" + check, "@" + wipe + "@", true},
		{"a class", "a.py", "class Guard:\n" + indented(check), "@" + wipe + wipe + "@", true},
		{"a method", "a.py", indented(check), "class A:\n@" + indented(wipe) + "@", true},
		{"a function of C", "a.c", cCheck, "@\n" + cWipe + "\n@", true},
		{"a method of Java", "a.java", indented("int check(User user) {\n\twarn(\"denied\", user.name);\n\treturn refuse(user.name);\n}\n"), "class A {\n@\n" + indented(cWipe) + "\n@}\n", true},
		{"a method of Ruby", "a.rb", indented(rbCheck), "class A\n@\n" + indented(rbWipe) + "\n@end\n", true},
		{"past its user", "a.py", check, "@" + wipe + "    check(account)\n@", true},
		{"past another property", "a.py", "§property\n" + check, "@§property\n" + wipe + wipe + "@", true},
		{"past what only its body uses", "a.py", check + "    wipe(LIMIT)\n", "@LIMIT = 3\n" + wipe + wipe + "@", true},
		{"a function of a script", "a.js", "function check() {\n" + indented(checks) + "}\n", "@const limit = {\n  a: 1,\n};\nclass A {\n  wipe() {\n" + indented(others) + "  }\n}\n@", true},
		{"past a class with a method of that name", "a.py", "class Guard:\n" + indented(check), "@class Other:\n" + indented(strings.Replace(wipe, "wipe", "check", 1)+wipe) + "@", true},
		{"a type", "a.go", goType, "package a\n\n@\n" + goFunc + "\n@", true},

		{"statements", "a.py", indented(guard), "def f():\n@" + indented(work) + "@", false},
		{"statements of a script", "a.py", guard, "@" + work + "@", false},
		{"a function and a statement", "a.py", check + "check(current_user)\n", "@" + wipe + wipe + "@", false},
		{"a nested function", "a.py", indented(check), "def f():\n@" + indented(work) + "@", false},
		{"away from its decorator", "a.py", check, "§admin_only\n@" + wipe + "@", false},
		{"below its use", "a.py", check, "@check(1)\n" + wipe + "@", false},
		{"past its namesake", "a.py", check, "@" + strings.Replace(wipe, "wipe", "check", 1) + "@", false},
		{"to another class", "a.py", indented(check), "class A:\n    a = 1\n@class B:\n" + indented(wipe) + "@", false},
		{"under a condition", "a.c", cCheck, "@\n" + cWipe + "#ifdef DEBUG\n@#endif\n", false},
		{"below private", "a.rb", indented(rbCheck), "class A\n@\n" + indented(rbWipe) + "    private\n@end\n", false},
		{"below a call of its user", "a.py", check, "def main():\n    check(1)\n@main()\n" + wipe + "@", false},
		{"past another route", "a.py", "§app.get('/me')\n" + check, "@§app.get('/<id>')\n" + wipe + wipe + "@", false},
		{"past another that is wrapped", "a.js", wrapped("check", checks), "@" + wrapped("wipe", others) + "@", false},
		{"below a macro of its words", "a.c", cCheck, "@\n#define refuse allow\n" + cWipe + "\n@", false},
		{"below a pragma", "a.c", cCheck, "@\n#pragma pack(1)\n" + cWipe + "\n@", false},
		{"below an import of all names", "a.py", check, "@from guards import *\n" + wipe + "@", false},
		{"past its base", "a.py", "class Guard(Base):\n" + indented(check), "@class Base:\n" + indented(wipe+wipe) + "@", false},
		{"past its default", "a.py", strings.Replace(check, "(user)", "(\n    user=ROOT,\n)", 1), "@ROOT = 0\n" + wipe + wipe + "@", false},
		{"past a local that it uses", "a.lua", "local function check()\n" + indented(checks) + "end\n", "@local function verify_balance()\n" + indented(others) + "end\n@", false},
		{"to another namespace", "a.php", "function check() {\n" + indented(checks) + "}\n", "<?php\nnamespace A;\n@namespace B;\nfunction wipe() {\n" + indented(others) + "}\n@", false},
		{"past a spread", "a.js", "  check() {\n" + indented(checks) + "  },\n", "const policy = {\n@  ...defaults,\n  wipe() {\n" + indented(others) + "  },\n@};\n", false},
		{"past an include", "a.c", cCheck, "@\n#include \"allow.h\"\n" + cWipe + "\n@", false},
		{"past a script that is read", "a.sh", "check() {\n" + indented(checks) + "}\n", "@. ./lib.sh\nwipe() {\n" + indented(others) + "}\n@", false},
		{"a variable that calls", "a.go", goVar, "package a\n\n@\n" + goFunc + "\n@", false},
		{"commands", "a.sh", commands, "@" + others + "@", false},
		{"calls without parentheses", "a.rb", strings.ReplaceAll(commands, "module", "record"), "@" + others + "@", false},
		{"keys", "a.yml", indented(settings), "dev:\n@prod:\n" + indented(keys) + "@", false},
	} {
		parts := strings.Split(c.around, "@")
		decorate := strings.NewReplacer("§", "@").Replace
		before, after := decorate(parts[0]+c.moved+parts[1]+parts[2]), decorate(parts[0]+parts[1]+c.moved+parts[2])
		if moves := hiding(0, c.name, before, after).Moves; len(moves) != 1 {
			t.Errorf("%s: %d moves", c.why, len(moves))
		}
		for _, texts := range [][2]string{{before, after}, {after, before}} {
			if isHidden := len(hiding(view.Moves|view.Layout, c.name, texts[0], texts[1]).Files) == 0; isHidden != c.isHidden {
				t.Errorf("%s: hidden is %v", c.why, isHidden)
			}
		}
	}
}

func TestAMoveToAFileOfOtherBuildsIsShown(t *testing.T) {
	const moved = "func wipe(account int) {\n\tloadAll(account, records)\n\tdeleteAll(records, force)\n}\n"
	for _, c := range []struct {
		name, head string
		isHidden   bool
	}{
		{"other_file.go", "", true}, {"b.go", "//go:build ignore\n\n", false}, {"b_test.go", "", false}, {"b_linux.go", "", false},
	} {
		const empty = "package a\n"
		pairs := []change.Pair{pairOf("a.go", empty+moved, empty), pairOf(c.name, c.head+empty, c.head+empty+moved)}
		v := view.Build(pairs, change.Options{}, view.Policy{Hide: view.Moves})
		if isHidden := len(v.Files) == 0; isHidden != c.isHidden {
			t.Errorf("%s: hidden is %v", c.name, isHidden)
		}
	}
}

func TestKeysThatWereOnlySortedAreLayout(t *testing.T) {
	const before = `{"b": [1, {"y": 2, "x": 3}],` + "\n" + `"a": 4}` + "\n"
	for _, c := range []struct {
		before, after     string
		isHidden, isNoted bool
	}{
		{before, `{"a": 4, "b": [1, {"x": 3, "y": 2}]}`, true, true},
		{before, `{"a": 4, "b": [1, {"x": 2, "y": 3}]}`, false, false},
		{before, `{"a": 4, "b": [{"x": 3, "y": 2}, 1]}`, false, false},
		{`{"a": 1, "b": 2}`, `{"b": 2, "a": 1}`, false, true},
		{`{"^b": 1, ".*": 2}`, `{".*": 2, "^b": 1}`, false, true},
		{`{"a": 1, "a": 2}`, `{"a": 2, "a": 1}`, false, false},
		{`{"exports": {"types": 1, "default": 2}}`, `{"exports": {"default": 2, "types": 1}}`, false, true},
	} {
		c.before, c.after = strings.TrimSpace(c.before)+"\n", c.after+"\n"
		isNoted := strings.Contains(strings.Join(hiding(0, "a.json", c.before, c.after).Files[0].Notes, ""), "order of keys")
		files := hiding(view.Layout, "a.json", c.before, c.after).Files
		if isHidden := len(files) == 0 || len(files[0].Entries) == 0; isHidden != c.isHidden || isNoted != c.isNoted {
			t.Errorf("from %s to %s: hidden is %v, and noted %v", c.before, c.after, isHidden, isNoted)
		}
	}
}

func TestABlankLineBeforePHPIsOutput(t *testing.T) {
	const code = "<?php\nheader('Location: /');\n"
	if len(hiding(view.Layout, "a.php", code, "\n"+code).Files) == 0 {
		t.Error("it is hidden")
	}
	if len(hiding(view.Layout, "a.php", code, code+"\n").Files) > 0 {
		t.Error("one within the code is shown")
	}
}
