package cache

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	packSuffix  = ".pack"
	draftSuffix = ".draft"
	// A draft of this age was left by a writer that was killed.
	draftLife = 10 * time.Minute
	// A pack that was not used for this long is of a project or a build that is gone.
	packLife = 30 * 24 * time.Hour
)

// Folder returns where the packs lie. It is empty if the user has no cache folder, or has switched the cache off.
func Folder() string {
	if os.Getenv("KINDRED_NO_CACHE") != "" {
		return ""
	}
	base := os.Getenv("XDG_CACHE_HOME") // On every system, as for the settings.
	if !filepath.IsAbs(base) {
		base, _ = os.UserCacheDir()
	}
	if !filepath.IsAbs(base) {
		return ""
	}
	return filepath.Join(base, "kindred", "packs")
}

// makeFolder keeps packs, which hold pieces of the user's code, from other users, and out of a repository of dotfiles.
func makeFolder(folder string) error {
	ignores := filepath.Join(folder, ".gitignore")
	if _, err := os.Lstat(ignores); err == nil {
		return nil
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	return os.WriteFile(ignores, []byte("*\n"), 0o600)
}

func markUsed(path string) {
	_ = os.Chtimes(path, time.Time{}, time.Now())
}

// trim removes what is too old, and then what was not used for longest, until the rest is within the limit.
func trim(folder string, limit int64) {
	listing, _ := os.ReadDir(folder)
	var files []fs.FileInfo
	for _, item := range listing {
		if info, err := item.Info(); err == nil && lifeOf(info) > 0 {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	room := limit
	for _, file := range files {
		if time.Since(file.ModTime()) > lifeOf(file) || file.Size() > room {
			_ = os.Remove(filepath.Join(folder, file.Name()))
		} else {
			room -= file.Size()
		}
	}
}

// lifeOf returns 0 for a file that is not ours.
func lifeOf(file fs.FileInfo) time.Duration {
	switch {
	case strings.HasSuffix(file.Name(), packSuffix):
		return packLife
	case strings.HasSuffix(file.Name(), draftSuffix):
		return draftLife
	}
	return 0
}
