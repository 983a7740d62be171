package git

import (
	"cmp"
	"fmt"
	"strings"
)

// A Driver is what the attribute "diff" says of a file, with the settings of the driver that it names.
type Driver struct {
	Name         string
	Binary, Text bool   // With neither, the file's bytes decide.
	Textconv     string // The command that makes text of the file.
	Generated    Switch // The attribute linguist-generated, which is asked for in the same call.
}

// A Switch is an attribute that is on or off.
type Switch uint8

// Its states.
const (
	Unspecified Switch = iota
	Set
	Unset
)

var switches = map[string]Switch{"set": Set, "true": Set, "unset": Unset, "false": Unset}

// Generated tells which of some paths from the root have the attribute linguist-generated.
func (r *Repo) Generated(paths []string) (map[string]bool, error) {
	isGenerated := map[string]bool{}
	if len(paths) == 0 {
		return isGenerated, nil
	}
	values, err := r.attributes(paths, "linguist-generated")
	for i := 0; i < len(paths) && err == nil; i++ {
		isGenerated[paths[i]] = switches[values[i][0]] == Set
	}
	return isGenerated, err
}

// Drivers returns the driver of each path from the root.
func (r *Repo) Drivers(paths []string) ([]Driver, error) {
	values, err := r.attributes(paths, "diff", "linguist-generated")
	if err != nil {
		return nil, err
	}
	var config Config
	drivers := make([]Driver, len(paths))
	for i := range drivers {
		switch name := values[i][0]; name {
		case "unspecified":
		case "set", "unset":
			drivers[i] = Driver{Binary: name == "unset", Text: name == "set"}
		default:
			if config == nil {
				if config, err = r.Config(`^diff\.`); err != nil {
					return nil, err
				}
			}
			key := "diff." + name + "."
			drivers[i] = Driver{Name: name, Textconv: config[key+"textconv"]}
			drivers[i].Binary, drivers[i].Text = config.IsOn(key+"binary"), config.IsOff(key+"binary")
		}
		drivers[i].Generated = switches[values[i][1]]
	}
	return drivers, nil
}

// attributes returns, for each path from the root, the values of the named attributes.
func (r *Repo) attributes(paths []string, names ...string) ([][]string, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	args := append([]string{"check-attr", "-z", "--stdin"}, names...)
	got, err := r.AtRoot().run(call{args: args, stdin: strings.Join(paths, "\x00") + "\x00"})
	const fieldsPerAnswer = 3 // Path, attribute, value.
	fields := records(got.stdout)
	if err != nil || len(fields) != fieldsPerAnswer*len(names)*len(paths) {
		return nil, cmp.Or(err, fmt.Errorf("git check-attr printed %d fields for %d files", len(fields), len(paths)))
	}
	values := make([][]string, len(paths))
	for answer := range len(names) * len(paths) {
		path := answer / len(names)
		values[path] = append(values[path], fields[fieldsPerAnswer*answer+2])
	}
	return values, nil
}
