// Package version tells which build of Kindred is running.
package version

import (
	"runtime/debug"
	"strings"
)

// stamped is set by the release build, with -ldflags -X.
var stamped string

// archived becomes the commit in what git archive writes, such as a code host's download of the sources. See .gitattributes.
const archived = "$Format:%H$"

// shortCommit is as many digits as Go's own versions have.
const shortCommit = 12

// String returns the release's version, else the version or commit that was recorded at build time. It is "devel" only if
// the build was kept from knowing, as by -buildvcs=false.
func String() string {
	if stamped != "" {
		return stamped
	}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = new(debug.BuildInfo)
	}
	return of(info, archived)
}

func of(info *debug.BuildInfo, archived string) string {
	if info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	commit, changes := archived, ""
	for _, setting := range info.Settings { // In a Go workspace, there is a commit but no version.
		switch {
		case setting.Key == "vcs.revision":
			commit = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			changes = "+dirty"
		}
	}
	if strings.HasPrefix(commit, "$") {
		return "devel"
	}
	return "v0.0.0-g" + commit[:min(len(commit), shortCommit)] + changes
}
