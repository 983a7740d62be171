//go:build release

package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path"
	"time"
)

// A file holds nothing of the machine that made it: no owner, time or umask.
type file struct {
	name string
	mode fs.FileMode
	data []byte
}

// collect returns the files that fill writes to an empty folder, sorted by name.
func collect(mode fs.FileMode, fill func(folder string) error) (files []file, err error) {
	folder, err := os.MkdirTemp("", "kindred-release-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	if err := fill(folder); err != nil {
		return nil, err
	}
	tree := os.DirFS(folder)
	err = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(tree, name)
		found := file{name, mode, data}
		if bytes.HasPrefix(data, []byte("#!")) { // By its text, as not every system that builds a release has modes.
			found.mode = 0o755
		}
		files = append(files, found)
		return err
	})
	return files, err
}

func packTar(folder string, files []file, date time.Time) ([]byte, error) {
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		name := path.Join(folder, f.name)
		header := tar.Header{Name: name, Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: date}
		if err := archive.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressed.Close())
	return out.Bytes(), err
}

func packZip(folder string, files []file, date time.Time) ([]byte, error) {
	return writeZip(nil, folder, files, date)
}

func addToZip(packed []byte, folder string, one file, date time.Time) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, err
	}
	return writeZip(archive.File, folder, []file{one}, date)
}

func writeZip(kept []*zip.File, folder string, files []file, date time.Time) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range kept {
		if err := archive.Copy(f); err != nil {
			return nil, err
		}
	}
	for _, f := range files {
		header := zip.FileHeader{Name: path.Join(folder, f.name), Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode)
		w, err := archive.CreateHeader(&header)
		if err == nil {
			_, err = w.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
