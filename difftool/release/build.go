//go:build release

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const module = "github.com/kindred-diff/kindred"

// describe finds the checkout, its date, and its version if none is given.
func describe(version string) (r release, err error) {
	goMod, err := output("", nil, "go", "env", "GOMOD")
	if err != nil {
		return r, err
	}
	r.root = filepath.Dir(goMod)
	if version == "" {
		version, err = output(r.root, nil, "git", "describe", "--tags", "--match", "v[0-9]*", "--always", "--dirty")
		if err != nil {
			return r, fmt.Errorf("outside a git checkout, give -version: %w", err)
		}
		if !strings.HasPrefix(version, "v") {
			version = "0.0.0-g" + version // No tag yet.
		}
	}
	if r.version, err = semantic(version); err != nil {
		return r, err
	}
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if epoch == "" {
		if epoch, err = output(r.root, nil, "git", "log", "-1", "--no-show-signature", "--format=%ct"); err != nil {
			return r, fmt.Errorf("outside a git checkout, set SOURCE_DATE_EPOCH: %w", err)
		}
	}
	seconds, err := strconv.ParseInt(epoch, 10, 64)
	if err != nil {
		return r, fmt.Errorf("SOURCE_DATE_EPOCH: %w", err)
	}
	r.date = time.Unix(seconds, 0).UTC()
	return r, nil
}

// semantic returns the version without its v. VS Code takes no other form.
func semantic(version string) (string, error) {
	const semantic = `^v?(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(-[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?$`
	if !regexp.MustCompile(semantic).MatchString(version) {
		return "", fmt.Errorf("version %q is not like 1.2.3 or 1.2.3-rc.1", version)
	}
	return strings.TrimPrefix(version, "v"), nil
}

var mainPackages = []string{"./difftool/cmd/kindred", "./lsp/cmd/kindred-lsp"}

// buildEnv keeps the builder's own settings from narrowing the processors that can run a release.
func buildEnv(system, arch string) []string {
	return []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch, "GOAMD64=v1", "GOARM64=v8.0", "GOWORK=off"}
}

// compile builds both programs into a folder.
func (r release) compile(system, arch, folder string) error {
	args := []string{
		"build", "-trimpath", "-buildvcs=false",
		"-ldflags", "-s -w -X " + module + "/internal/version.stamped=" + r.version,
		"-o", folder + string(filepath.Separator),
	}
	_, err := output(r.root, buildEnv(system, arch), "go", append(args, mainPackages...)...)
	return err
}

// programs returns both programs, and the notices of what they link.
func (r release) programs(system, arch string) ([]file, error) {
	linked, err := r.linked(system, arch)
	if err != nil {
		return nil, err
	}
	notices, err := linked.notices()
	if err != nil {
		return nil, err
	}
	programs, err := collect(0o755, func(folder string) error { return r.compile(system, arch, folder) })
	return append(programs, notices), err
}

// extension returns the .vsix.
func (r release) extension() ([]byte, error) {
	source := filepath.Join(r.root, "editors", "vscode")
	if _, err := os.Stat(filepath.Join(source, "node_modules")); err != nil {
		if _, err := output(source, nil, "npm", "ci", "--include=dev", "--no-audit", "--no-fund"); err != nil {
			return nil, err
		}
	}
	files, err := collect(0o644, func(folder string) error {
		env := []string{fmt.Sprint("SOURCE_DATE_EPOCH=", r.date.Unix()), "TZ=UTC"}
		_, err := output(source, env, "npm", "run", "package", "--", r.version,
			"--no-git-tag-version", "--no-update-package-json", "--out", filepath.Join(folder, "kindred.vsix"))
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(files) != 1 {
		return nil, fmt.Errorf("packaging the extension gave %d files, not one", len(files))
	}
	notices, err := extensionNotices(source)
	if err != nil {
		return nil, err
	}
	return addToZip(files[0].data, "extension", notices, r.date)
}

// extensionNotices bundles the extension once more, to hear from esbuild what goes into it.
func extensionNotices(source string) (file, error) {
	files, err := collect(0o644, func(folder string) error {
		_, err := output(source, nil, "npm", "run", "build", "--", "--metafile="+filepath.Join(folder, "meta.json"))
		return err
	})
	if err != nil {
		return file{}, err
	}
	if len(files) != 1 {
		return file{}, errors.New("esbuild wrote no metafile")
	}
	packages, err := bundled(source, files[0].data)
	if err != nil {
		return file{}, err
	}
	return packages.notices()
}

// output runs a program with some more environment variables, and returns what it printed.
func output(dir string, env []string, name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	cmd.Env = append(cmd.Environ(), env...)
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", name, strings.Join(args, " "), err, out)
	}
	return strings.TrimSpace(string(out)), nil
}
