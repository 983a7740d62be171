package git

import (
	"errors"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// A Config is some of git's settings, by key as git prints it: in lower case but for a subsection.
type Config map[string]string

// Config returns the settings in force whose keys match a regular expression.
func (r *Repo) Config(keys string) (Config, error) {
	out, err := r.Command("config", "--null", "--get-regexp", keys).Output()
	if exited, ok := errors.AsType[*exec.ExitError](err); ok && exited.ExitCode() == 1 { // None is set.
		err = nil
	}
	config := Config{}
	for _, record := range records(out) {
		key, value, hasValue := strings.Cut(record, "\n")
		if !hasValue {
			value = "true"
		}
		config[key] = value
	}
	return config, explain(err)
}

// IsOn reports whether a key is set to one of git's words for true.
func (c Config) IsOn(key string) bool {
	number, _ := strconv.Atoi(c[key])
	return number != 0 || slices.Contains([]string{"true", "yes", "on"}, strings.ToLower(c[key]))
}

// IsOff reports whether a key is set to one of git's words for false.
func (c Config) IsOff(key string) bool {
	value, isSet := c[key]
	return isSet && slices.Contains([]string{"false", "no", "off", "0", ""}, strings.ToLower(value))
}
