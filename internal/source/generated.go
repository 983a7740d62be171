package source

import (
	"bytes"
	"path"
	"slices"
	"strings"
)

// IsMachineWritten reports whether a tool wrote a file, by its name or by a notice at the head of its text. It is
// stricter than [Generated], which takes in whatever is not worth a search for copies.
func IsMachineWritten(relative string, text []byte) bool {
	name := path.Base(relative)
	isLockFile := slices.Contains([]string{"go.sum", "go.work.sum", "npm-shrinkwrap.json", "Package.resolved"}, name)
	isNamedSo := isLockFile || isToolsName(name) || hasSuffix(name, ".min.js", ".min.css")
	head := bytes.ToLower(text[:min(len(text), headerLength)])
	return isNamedSo || bytes.Contains(head, []byte("generated")) && saysGenerated(text)
}

func isToolsName(name string) bool {
	isMarked := strings.HasPrefix(name, "zz_generated") || strings.Contains(name, ".generated.")
	return isMarked || hasSuffix(name, toolSuffixes...)
}

var toolSuffixes = []string{
	".lock", ".lockfile", "-lock.json", ".lock.json", "-lock.yaml", ".lock.hcl", ".pb.go", ".pb.cc", ".pb.h",
	"_pb2.py", "_pb2_grpc.py", "_generated.go", ".gen.go", ".Designer.cs", ".g.cs", ".js.map", ".css.map",
}
