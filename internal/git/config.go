package git

import (
	"slices"
	"strconv"
	"strings"
)

// A Config is some of git's settings, by key as git prints it: in lower case but for a subsection.
type Config map[string]string

// Config returns the settings in force whose keys match a regular expression.
func (r *Repo) Config(keys string) (Config, error) {
	got, err := r.run(call{args: []string{"config", "--null", "--get-regexp", keys}})
	if got.status == 1 { // None is set.
		err = nil
	}
	config := Config{}
	for _, record := range records(got.stdout) {
		key, value, hasValue := strings.Cut(record, "\n")
		if !hasValue {
			value = "true"
		}
		config[key] = value
	}
	return config, err
}

// ConfigFile returns all values in the file of a scope, such as "--global", without those that it includes.
func (r *Repo) ConfigFile(scope string) (map[string][]string, error) {
	out, err := r.output("config", scope, "--no-includes", "--null", "--list")
	if err != nil && !strings.Contains(err.Error(), "unable to read config file") {
		return nil, err
	}
	values := map[string][]string{}
	for _, record := range records(out) {
		key, value, _ := strings.Cut(record, "\n")
		values[key] = append(values[key], value)
	}
	return values, nil
}

// EditConfig changes the file of a scope. The edit is in the words of git config.
func (r *Repo) EditConfig(scope string, edit ...string) error {
	_, err := r.output(append([]string{"config", scope}, edit...)...)
	return err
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
