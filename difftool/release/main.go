//go:build release

// Release builds everything that is published. The build tag keeps it out of "go install ./...".
//
//	go run -tags release ./difftool/release [-version V] [-out dist]
//
// The same commit, Go and version give the same bytes.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A release is one build of the checkout.
type release struct {
	root    string
	version string    // Without a leading v.
	date    time.Time // Of every file in it.
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	version := flag.String("version", "", "the semantic `version` to stamp (default: from git describe)")
	out := flag.String("out", "dist", "the `folder` to write to")
	programs := flag.Bool("programs", false, "build only the two programs, for this machine")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q; see -help", flag.Arg(0))
	}
	if err := run(*version, *out, *programs); err != nil {
		log.Fatal(err)
	}
}

func run(version, out string, programsOnly bool) error {
	r, err := describe(version)
	if err != nil {
		return err
	}
	if out, err = filepath.Abs(out); err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	if programsOnly {
		return r.compile(runtime.GOOS, runtime.GOARCH, out)
	}
	return r.publish(out)
}

// publish writes the extension, the archives and their checksums.
func (r release) publish(out string) error {
	var sums []string
	write := func(name string, data []byte) error {
		sums = append(sums, fmt.Sprintf("%x  %s\n", sha256.Sum256(data), name))
		fmt.Println(filepath.Join(out, name))
		return os.WriteFile(filepath.Join(out, name), data, 0o644)
	}
	stem := "kindred_" + r.version

	shared, err := r.documents()
	if err != nil {
		return err
	}
	vsix, err := r.extension()
	if err != nil {
		return err
	}
	if err := write(stem+".vsix", vsix); err != nil {
		return err
	}
	for _, system := range []string{"darwin", "linux", "windows"} {
		pack, suffix := packTar, ".tar.gz"
		if system == "windows" {
			pack, suffix = packZip, ".zip"
		}
		for _, arch := range []string{"amd64", "arm64"} {
			programs, err := r.programs(system, arch)
			if err != nil {
				return err
			}
			name := stem + "_" + system + "_" + arch
			archive, err := pack(name, slices.Concat(programs, shared), r.date)
			if err != nil {
				return err
			}
			if err := write(name+suffix, archive); err != nil {
				return err
			}
		}
	}
	return write(stem+"_checksums.txt", []byte(strings.Join(sums, "")))
}
