package review

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

// placePath names the file that says where the reader left a review. Like a cache it may be lost, so merely reading a
// branch writes no ref.
func placePath(repo *git.Repo, branch string) string {
	return filepath.Join(repo.CommonDir, "kindred", "places", strings.TrimPrefix(refOf(branch), refPrefix))
}

const placeFormat = "1 %d %q\n" // The version of the format, the line, and the path.

// LastPlace returns where the reader left the review of a branch, or an empty path.
func LastPlace(repo *git.Repo, branch string) (path string, line int) {
	const longest = 1 << 16
	data, _ := fileio.Read(placePath(repo, branch), longest)
	_, _ = fmt.Sscanf(string(data), placeFormat, &line, &path)
	return path, line
}

// SetLastPlace remembers it, if it can.
func SetLastPlace(repo *git.Repo, branch, path string, line int) {
	file := placePath(repo, branch)
	if path == "" {
		_ = os.Remove(file)
	} else if os.MkdirAll(filepath.Dir(file), 0o777) == nil {
		_ = os.WriteFile(file, fmt.Appendf(nil, placeFormat, line, path), 0o666)
	}
}
