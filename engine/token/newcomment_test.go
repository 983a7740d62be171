package token

import (
	"strings"
	"testing"
)

// Each line starts with + if a comment may go above it, and with - if not.
var commentPlaces = map[string]string{
	"a.py":  "-#!/usr/bin/python\n-# coding: latin-1\n+x = '''\n-text\n-'''\n+y = 1 + \\\n-  2\n+f(\n+  a)\n",
	"a.sh":  "+run \\\n-  --rm\n+cat <<END\n-text\n-END\n+x=$((\n-  1))\n+cat <<end\n-text\n-end\n",
	"a.h":   "+#define A do { \\\n-  a(); \\\n-} while (0)\n+/* a\n-b */\n+int a;\n",
	"a.go":  "-package a\n-// int f();\n-import \"C\"\n+var a = `\n-b`\n+func f() {}\n",
	"a.php": "-<?php\n+$a = <<<END\n-text\n-END;\n+f();\n",
	"b.php": "-<p>\n-<?php f(); ?>\n-</p>\n",
	"a.rb":  "+a = %w[\n-b\n-]\n+f\n",
	"a.tsx": "+const a: Array<T> = f(b < c);\n+const A = <T,>(p) => (\n+  <div\n-    a={1}>\n-    {a}\n-    {b && (\n+      <B />\n+    )}\n" +
		"-    it's text\n-    <>\n-    </>\n-  </div>\n+);\n+// eslint-disable-next-line\n-f(`\n-b`);\n+g();\n",
	"a.json":     "-{\n-\"a\": 1\n-}\n",
	"a.yml":      "+a: |\n-  b: text\n+c: one\n-  two\n+d:\n+  - e\n",
	"a.md":       "----\n-title: a\n----\n-\n+One\n-two\n-\n+```\n-\n-code\n-```\n",
	"a.mdx":      "-import A from 'a'\n-\n+Two\n",
	"a.html":     "-<!DOCTYPE html>\n+<p>\n-text\n-</p>\n+<pre>\n-<b></b>\n-</pre>\n+<script type=\"text/x\">\n-<b></b>\n-</script>\n-{{ a >\n-<b }}\n",
	"a.xml":      "-<?xml version=\"1.0\"?>\n+<a\n-b=\"1\">\n+<c/>\n+</a>\n",
	"Makefile":   "+a: b \\\n-  c\n-\tcc a\n+d:\n",
	"Dockerfile": "-# syntax=a\n+FROM a\n+RUN b \\\n-  c\n",
	"a.nix":      "+a = 1;\n-\n+b = ''\n-\n-text\n-'';\n",
}

func TestACommentGoesOnlyWhereItIsOne(t *testing.T) {
	for name, marked := range commentPlaces {
		var src []byte
		for line := range strings.Lines(marked) {
			src = append(src, line[1:]...)
		}
		for number, line := range strings.Split(strings.TrimSuffix(marked, "\n"), "\n") {
			if got := ForFile(name, src).CommentAbove(src, number, "x"); (got != "") != (line[0] == '+') {
				t.Errorf("%s: got %q above %q", name, got, line)
			}
		}
	}
	if got := Named("go").CommentAbove([]byte("a()"), 1, "x"); got != "" {
		t.Errorf("got %q after a last line that has no break", got)
	}
}
