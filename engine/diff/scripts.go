package diff

import (
	"unicode"
	"unicode/utf8"
)

// Only a dictionary knows where the words of a script without spaces end. So a word here is the least that can stand
// alone: a Chinese character, a run of katakana, a Thai letter with its vowels. Marks then take in what is too short
// to be kept between two of them.

const (
	firstUnspaced  = 0x0E00 // Thai.
	firstIdeograph = 0x2E80
)

func isUnspaced(r rune) bool {
	if r >= firstIdeograph {
		return true
	}
	return r < 0x10A0 || r >= 0x1780 && r < 0x1800 // Thai, Lao, Tibetan and Burmese; Khmer.
}

// goesOn reports whether a character belongs to the word of the one before.
func goesOn(previous, r rune) bool {
	const (
		burmeseStacker = 0x1039
		khmerStacker   = 0x17D2
	)
	switch {
	case unicode.Is(unicode.M, r) || previous == burmeseStacker || previous == khmerStacker:
		return true
	case isKatakana(previous):
		return isKatakana(r)
	case !isThaiOrLao(previous) || !isThaiOrLao(r):
		return false
	}
	const laoBit = 0x80 // Lao has its letters where Thai does.
	previous, r = previous&^laoBit, r&^laoBit
	return previous >= 'เ' && previous <= 'ไ' || r == 'ะ' || r == 'า' || r == 'ำ'
}

func isKatakana(r rune) bool {
	return r >= 'ァ' && r <= 'ヺ' || r == 'ー'
}

func isThaiOrLao(r rune) bool {
	return r >= firstUnspaced && r < 0x0F00
}

// isPartOfWord reports whether kept words are so little of a script without spaces that they are kept by chance.
func isPartOfWord(line []byte, kept []word) bool {
	r, size := utf8.DecodeRune(kept[0].of(line))
	switch {
	case r < firstUnspaced || !isUnspaced(r) || !unicode.IsLetter(r):
		return false
	case r >= firstIdeograph:
		return len(kept) == 1 && size == len(kept[0].of(line))
	}
	return len(kept) <= chanceSyllables
}
