package token

import (
	"reflect"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/imports"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/spacing"
	"github.com/kindred-diff/kindred/engine/internal/units"
)

func TestRecastTypesHaveOneLayout(t *testing.T) {
	// What a pointer to each released type may point at.
	innerOf := map[reflect.Type]reflect.Type{
		reflect.TypeFor[Token]():    reflect.TypeFor[lang.Token](),
		reflect.TypeFor[Section]():  reflect.TypeFor[lang.Section](),
		reflect.TypeFor[Unit]():     reflect.TypeFor[units.Unit](),
		reflect.TypeFor[Binding]():  reflect.TypeFor[imports.Binding](),
		reflect.TypeFor[Indent]():   reflect.TypeFor[spacing.Indent](),
		reflect.TypeFor[Language](): reflect.TypeFor[lang.Language](),
	}
	for outer, inner := range innerOf {
		mayBeLonger := outer == reflect.TypeFor[Indent]() // It is only ever pointed to.
		if outer.Size() != inner.Size() && !mayBeLonger {
			t.Errorf("%v has %d bytes, and %v has %d", outer, outer.Size(), inner, inner.Size())
		}
		if outer.Field(0).Type == inner {
			continue
		}
		for i := range outer.NumField() {
			a, b := outer.Field(i), inner.Field(i)
			isAlike := a.Type == b.Type || a.Type.Kind() == reflect.Uint8 && b.Type.Kind() == reflect.Uint8
			if a.Type.Kind() == reflect.Pointer {
				isAlike = b.Type == reflect.PointerTo(innerOf[a.Type.Elem()])
			}
			if !isAlike || a.Name != b.Name || a.Offset != b.Offset {
				t.Errorf("%v.%s is not laid out as %v.%s", outer, a.Name, inner, b.Name)
			}
		}
	}
}
