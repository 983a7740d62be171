package cache

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
)

// A pack's file is the header, then for each entry its key, the length of its value and the value, then a checksum of
// all that. Numbers have four bytes, the lowest first.
const (
	header     = "kindred cache 1\n"
	numberSize = 4
	entryHead  = len(Key{}) + numberSize
	frameSize  = int64(len(header) + numberSize)
)

func (e entry) size() int64 {
	return int64(entryHead + len(e.value))
}

func encode(w io.Writer, entries []entry) error {
	checksum := crc32.NewIEEE()
	body := bufio.NewWriterSize(io.MultiWriter(w, checksum), 1<<16)
	_, _ = body.WriteString(header) // Flush reports any error.
	for _, e := range entries {
		_, _ = body.Write(binary.LittleEndian.AppendUint32(e.key[:], uint32(len(e.value))))
		_, _ = body.Write(e.value)
	}
	if err := body.Flush(); err != nil {
		return err
	}
	_, err := w.Write(binary.LittleEndian.AppendUint32(nil, checksum.Sum32()))
	return err
}

// decode returns nothing unless the file is whole, and of this version.
func decode(data []byte) []entry {
	if int64(len(data)) < frameSize || !bytes.HasPrefix(data, []byte(header)) {
		return nil
	}
	end := len(data) - numberSize
	if crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil
	}
	var entries []entry
	for rest := data[len(header):end]; len(rest) > 0; {
		if len(rest) < entryHead {
			return nil
		}
		key := Key(rest)
		length := binary.LittleEndian.Uint32(rest[len(key):])
		rest = rest[entryHead:]
		if uint64(length) > uint64(len(rest)) {
			return nil
		}
		entries = append(entries, entry{key: key, value: rest[:length:length]})
		rest = rest[length:]
	}
	return entries
}
