package config

import (
	"reflect"
	"testing"
)

func TestOverrideKeepsTheRightKeys(t *testing.T) {
	got, want := Default(), Default()
	err := got.Override(map[string]map[string]any{
		"similar": {"threshold": 1.0, "min-lines": 9.0, "exclude": []any{"gen"}, "max-file-size": 1024.0, "tests": nil, "typo": true},
		"drift":   {"threshold": 7.0, "enabled": "no"},
	})
	want.Similar.Threshold, want.Similar.MinLines, want.Similar.Exclude, want.Similar.MaxFileSize = 1, 9, []string{"gen"}, 1024
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	const message = "drift.enabled must be true or false, not \"no\"\ndrift.threshold must be from 0.3 to 1\nthere is no setting similar.typo"
	if err == nil || err.Error() != message {
		t.Errorf("got the error %q", err)
	}
}
