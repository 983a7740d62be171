package version

import (
	"runtime/debug"
	"testing"
)

func TestTheBestThatIsKnownIsTold(t *testing.T) {
	const commit, placeholder = "0123456789abcdef0123456789abcdef01234567", "$Format"
	changed := []debug.BuildSetting{{Key: "vcs.revision", Value: commit}, {Key: "vcs.modified", Value: "true"}}
	for _, c := range []struct {
		module, archived, want string
		settings               []debug.BuildSetting
	}{
		{"v1.2.3", commit, "v1.2.3", changed},
		{"(devel)", placeholder, "v0.0.0-g0123456789ab+dirty", changed},
		{"(devel)", commit, "v0.0.0-g0123456789ab", nil},
		{"", placeholder, "devel", nil},
	} {
		if got := of(&debug.BuildInfo{Main: debug.Module{Version: c.module}, Settings: c.settings}, c.archived); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
