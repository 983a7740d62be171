//go:build release

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// It is Markdown because a .vsix must declare each kind of file that it holds, and has that one.
const noticesName = "THIRD_PARTY_NOTICES.md"

var (
	licenceName = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying)([-._].*)?$`)
	noticeName  = regexp.MustCompile(
		`(?i)^(notices?|patents|copyright|third[-_]?party[-_]?(notices|licen[cs]es))([-._].*)?$`)
	sourceName = regexp.MustCompile(`\.(go|s|[cm]?[jt]s|map)$`)
)

// A dependency is others' code in a program.
type dependency struct {
	root string
	// Those of its code that is used, and all between them and the root. Any may have terms of its own.
	folders map[string]bool
}

// dependencies are by name and version.
type dependencies map[string]dependency

func (all dependencies) add(name, root, folder string) {
	if all[name].folders == nil {
		all[name] = dependency{root, map[string]bool{root: true}}
	}
	for ; len(folder) > len(root); folder = filepath.Dir(folder) {
		all[name].folders[folder] = true
	}
}

// notices returns the terms of all dependencies as one file. It fails if one has no licence.
func (all dependencies) notices() (file, error) {
	var out strings.Builder
	out.WriteString("# Third-party notices\n\n")
	out.WriteString("This build of Kindred holds code of the projects below, under their own terms.\n")
	for _, name := range slices.Sorted(maps.Keys(all)) {
		paths, err := all[name].terms()
		if err != nil {
			return file{}, fmt.Errorf("%s: %w", name, err)
		}
		fmt.Fprintf(&out, "\n## %s\n", name)
		for _, path := range paths {
			terms, err := os.ReadFile(filepath.Join(all[name].root, path))
			if err != nil {
				return file{}, err
			}
			fmt.Fprintf(&out, "\n%s:\n\n", filepath.ToSlash(path))
			for line := range strings.Lines(string(terms)) {
				out.WriteString(strings.TrimRight("    "+line, " \r\n") + "\n")
			}
		}
	}
	return file{noticesName, 0o644, []byte(out.String())}, nil
}

// terms returns the paths of the licences and notices, from the root.
func (d dependency) terms() (paths []string, err error) {
	isLicensed := false
	for _, folder := range slices.Sorted(maps.Keys(d.folders)) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			isLicence := licenceName.MatchString(entry.Name())
			hasTerms := isLicence || noticeName.MatchString(entry.Name())
			if entry.IsDir() || sourceName.MatchString(entry.Name()) || !hasTerms {
				continue
			}
			isLicensed = isLicensed || isLicence && folder == d.root
			paths = append(paths, filepath.Join(".", folder[len(d.root):], entry.Name()))
		}
	}
	if !isLicensed {
		return nil, fmt.Errorf("no licence file in %s", d.root)
	}
	return paths, nil
}

// linked returns what the programs for a system are built from, Go's runtime and library included.
func (r release) linked(system, arch string) (dependencies, error) {
	goVersion, err := output(r.root, nil, "go", "env", "GOVERSION")
	if err != nil {
		return nil, err
	}
	args := append([]string{"list", "-deps", "-json=Dir,Root,Standard,Module"}, mainPackages...)
	listing, err := output(r.root, buildEnv(system, arch), "go", args...)
	if err != nil {
		return nil, err
	}
	all := dependencies{}
	for packages := json.NewDecoder(strings.NewReader(listing)); ; {
		var one struct {
			Dir, Root string
			Standard  bool
			Module    struct{ Path, Version, Dir string }
		}
		err := packages.Decode(&one)
		switch {
		case errors.Is(err, io.EOF):
			return all, nil
		case err != nil:
			return nil, err
		case one.Standard:
			all.add("Go's runtime and standard library "+goVersion, one.Root, one.Dir)
		case one.Module.Path != module:
			all.add(one.Module.Path+" "+one.Module.Version, one.Module.Dir, one.Dir)
		}
	}
}

// bundled returns the npm packages that esbuild's metafile names as inputs. Its paths count from the source folder.
func bundled(source string, metafile []byte) (dependencies, error) {
	var build struct{ Inputs map[string]struct{} }
	if err := json.Unmarshal(metafile, &build); err != nil {
		return nil, err
	}
	packageFolder := regexp.MustCompile(`^(.*/)?node_modules/(@[^/]+/)?[^/]+`)
	all := dependencies{}
	for input := range build.Inputs {
		folder := packageFolder.FindString(input)
		if folder == "" {
			continue
		}
		manifest, err := os.ReadFile(filepath.Join(source, folder, "package.json"))
		if err != nil {
			return nil, err
		}
		var about struct{ Name, Version string }
		if err := json.Unmarshal(manifest, &about); err != nil {
			return nil, fmt.Errorf("%s: %w", folder, err)
		}
		name := about.Name + " " + about.Version
		root := filepath.Join(source, folder)
		if known, ok := all[name]; ok { // npm may install one version in several places.
			root = known.root
		}
		all.add(name, root, filepath.Join(root, path.Dir(input[len(folder):])))
	}
	return all, nil
}
