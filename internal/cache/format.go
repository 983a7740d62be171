package cache

import (
	"encoding/binary"
	"hash/crc32"
	"io"
)

// A pack's file is a run of batches, so that a run adds what is new without writing the rest again:
//
//	header  count  (key  length  checksum) × count  checksum of all that  value × count
//
// Numbers have four bytes, the lowest first. Each value has a checksum of its own, as most runs read only a few.
const (
	header     = "kindred cache 2\n"
	numberSize = 4
	batchHead  = len(header) + numberSize
	entryHead  = len(Key{}) + 2*numberSize
	frameSize  = int64(batchHead + numberSize)
)

type entry struct {
	key              Key
	length, checksum uint32
	offset           int64  // Of its value in the file, or 0 if this run added it.
	value            []byte // If this run added it.
	isUsed           bool
}

func (e *entry) size() int64 {
	return int64(entryHead) + int64(e.length)
}

func sizeOf(entries []entry) int64 {
	size := frameSize
	for i := range entries {
		size += entries[i].size()
	}
	return size
}

// encodeIndex returns what stands before the values of a batch.
func encodeIndex(entries []entry) []byte {
	index := binary.LittleEndian.AppendUint32([]byte(header), uint32(len(entries)))
	for i := range entries {
		index = append(index, entries[i].key[:]...)
		index = binary.LittleEndian.AppendUint32(index, entries[i].length)
		index = binary.LittleEndian.AppendUint32(index, entries[i].checksum)
	}
	return binary.LittleEndian.AppendUint32(index, crc32.ChecksumIEEE(index))
}

// decodeIndex returns the entries of the batch at an offset, and where it ends. It fails unless the batch is whole,
// and of this version.
func decodeIndex(file io.ReaderAt, at, size int64) (entries []entry, end int64, ok bool) {
	head := make([]byte, batchHead)
	if _, err := file.ReadAt(head, at); err != nil || string(head[:len(header)]) != header {
		return nil, 0, false
	}
	count := int64(binary.LittleEndian.Uint32(head[len(header):]))
	if end = at + frameSize + count*int64(entryHead); end > size {
		return nil, 0, false
	}
	index := make([]byte, end-at)
	body, checksum := index[:len(index)-numberSize], index[len(index)-numberSize:]
	if _, err := file.ReadAt(index, at); err != nil || crc32.ChecksumIEEE(body) != binary.LittleEndian.Uint32(checksum) {
		return nil, 0, false
	}
	entries = make([]entry, count)
	for i := range entries {
		stored := body[batchHead+i*entryHead:]
		length, checksum := stored[len(Key{}):], stored[len(Key{})+numberSize:]
		entries[i] = entry{
			key: Key(stored), offset: end,
			length: binary.LittleEndian.Uint32(length), checksum: binary.LittleEndian.Uint32(checksum),
		}
		end += int64(entries[i].length)
	}
	return entries, end, end <= size
}
