package style

import (
	"strconv"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
)

// with returns the theme with the colours of a user's palette, which the settings have checked.
func (t theme) with(colors map[string]string) *theme {
	places := map[string]*color{
		"comment": &t.highlights[cells.Comment], "keyword": &t.highlights[cells.Keyword], "string": &t.highlights[cells.String],
		"number": &t.highlights[cells.Number], "name": &t.highlights[cells.Name], "type": &t.highlights[cells.Type],
		"deleted": &t.accent[Deleted], "deleted-line": &t.back[Deleted], "deleted-word": &t.strong[Deleted],
		"inserted": &t.accent[Inserted], "inserted-line": &t.back[Inserted], "inserted-word": &t.strong[Inserted],
		"moved": &t.accent[Moved], "moved-line": &t.back[Moved], "reformatted-line": &t.back[Quiet],
	}
	for name, place := range places {
		if value, ok := colors[name]; ok {
			rgb, _ := strconv.ParseUint(value[1:], 16, 24)
			*place = color{uint32(rgb), nearestIndexed(uint32(rgb))}
		}
	}
	return &t
}

// nearestIndexed chooses among the 240 colours that are the same in every terminal: a cube, and then greys.
func nearestIndexed(rgb uint32) (nearest uint8) {
	const firstOfCube, firstGrey = 16, 232
	levels := [...]int{0, 95, 135, 175, 215, 255}
	least := 1 << 30
	for index := firstOfCube; index < 256; index++ {
		grey := 8 + 10*(index-firstGrey)
		channels := [...]int{grey, grey, grey}
		if n := index - firstOfCube; index < firstGrey {
			channels = [...]int{levels[n%6], levels[n/6%6], levels[n/36]}
		}
		distance := 0
		for i, level := range channels {
			off := level - int(rgb>>(8*i)&255)
			distance += off * off
		}
		if distance < least {
			least, nearest = distance, uint8(index)
		}
	}
	return nearest
}
