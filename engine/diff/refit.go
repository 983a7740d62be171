//go:build refit

package diff

// RatedPlaces is for bench/placement alone. It returns the first line of each place that the one block which a text
// gained can have, and the numbers by which each is scored, in the order of their weights in weights.go.
func RatedPlaces(without, with []byte) (lines []int, traits [][]float64) {
	f := Compare(without, with, Options{})
	if len(f.Edits) != 1 || f.Edits[0].Old.Count > 0 {
		return nil, nil
	}
	text, blocks := f.blocks(f.places(nil, f.Edits[0], nil, nil, &Options{}))
	byGit := placeOfGit(text, blocks)
	for i, block := range blocks {
		p := describePlace(text, block)
		numbers := []float64{float64(count(i == byGit)), float64(p.unbalanced), float64(p.outdents), float64(i)}
		for t := range traitCount {
			numbers = append(numbers, float64(p.top[t]), float64(p.bottom[t]))
		}
		lines, traits = append(lines, block.Line), append(traits, numbers)
	}
	return lines, traits
}
