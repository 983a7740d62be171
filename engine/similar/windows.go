package similar

import "math/bits"

// A window is files[file].lines[from:to].
type window struct {
	file     int32
	from, to int32
}

type windowSize struct {
	leastLines, leastTokens, mostTokens int
}

func (w window) lines(files []*File) []line {
	return files[w.file].lines[w.from:w.to]
}

// A windower hashes the windows of one file after another.
type windower struct {
	size windowSize
	// The hash of lines[from:to] is prefixes[to] - prefixes[from]*powers[to-from].
	prefixes, powers []uint64
	hashes           []uint64
	spans            []span
}

// read lists, from each line on, the shortest window that has the size.
func (w *windower) read(lines []line) {
	const base = 0x9E3779B97F4A7C15
	w.prefixes = append(w.prefixes[:0], 0)
	for k := range lines {
		w.prefixes = append(w.prefixes, (w.prefixes[k]+uint64(lines[k].hash))*base)
	}
	if len(w.powers) == 0 {
		w.powers = []uint64{1}
	}
	for len(w.powers) <= len(lines) {
		w.powers = append(w.powers, w.powers[len(w.powers)-1]*base)
	}
	w.hashes, w.spans = w.hashes[:0], w.spans[:0]
	to, tokens := 0, 0
	for from := range lines {
		for to < len(lines) && w.size.isShort(to-from, tokens) && (to == from || lines[to].traits&followsGap == 0) {
			tokens += int(lines[to].tokens)
			to++
		}
		if !w.size.isShort(to-from, tokens) && tokens <= w.size.mostTokens {
			w.hashes = append(w.hashes, w.prefixes[to]-w.prefixes[from]*w.powers[to-from])
			w.spans = append(w.spans, span{From: int32(from), To: int32(to)})
		}
		tokens -= int(lines[from].tokens)
	}
}

func (s windowSize) isShort(lines, tokens int) bool {
	return lines < s.leastLines || tokens < s.leastTokens
}

// A hashedWindow has all of its hash.
type hashedWindow struct {
	hash uint64
	window
}

// repeatedWindows returns, in order, the windows that stand twice, and a few others. Two bits for each hash tell them:
// one that it has been seen, and the next that it has been seen again.
func repeatedWindows(files []*File, size windowSize) []hashedWindow {
	total := 0
	for _, f := range files {
		total += len(f.lines)
	}
	width := bits.Len(uint(total)) + 3
	seen := make([]uint64, 1+1<<width/32)
	slot := func(hash uint64) (word *uint64, bit uint64) {
		at := hash >> (64 - width)
		return &seen[at/32], 1 << (at % 32 * 2)
	}
	w := windower{size: size}
	count := 0
	for _, f := range files {
		w.read(f.lines)
		for _, hash := range w.hashes {
			word, bit := slot(hash)
			count += bits.OnesCount64(*word & bit)
			*word |= *word&bit<<1 | bit
		}
	}
	for _, word := range seen {
		const seenAgain = 0xAAAAAAAAAAAAAAAA
		count += bits.OnesCount64(word & seenAgain)
	}
	windows := make([]hashedWindow, 0, count)
	for i, f := range files {
		w.read(f.lines)
		for k, hash := range w.hashes {
			if word, bit := slot(hash); *word&(bit<<1) != 0 {
				windows = append(windows, hashedWindow{hash, window{int32(i), w.spans[k].From, w.spans[k].To}})
			}
		}
	}
	return windows
}

// groupedByHash returns the windows of each hash that stands twice. It keeps their order, and so that of the first of
// each.
func groupedByHash(windows []hashedWindow) (groups [][]window) {
	width := bits.Len(uint(len(windows))) + 1
	firsts := make([]int32, 1<<width) // A hash table of indexes into windows, from 1.
	next := make([]int32, len(windows))
	isLater := make([]bool, len(windows))
	for i := len(windows) - 1; i >= 0; i-- { // Each goes to the front of the chain of its hash.
		at := windows[i].hash >> (64 - width)
		for firsts[at] != 0 && windows[firsts[at]-1].hash != windows[i].hash {
			at = (at + 1) & (1<<width - 1)
		}
		next[i] = firsts[at]
		firsts[at] = int32(i + 1)
		if next[i] != 0 {
			isLater[next[i]-1] = true
		}
	}
	all := make([]window, 0, len(windows))
	for i := range windows {
		if isLater[i] || next[i] == 0 {
			continue
		}
		start := len(all)
		for k := int32(i + 1); k != 0; k = next[k-1] {
			all = append(all, windows[k-1].window)
		}
		groups = append(groups, all[start:])
	}
	return groups
}
