package audit

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

// problems are what could not be read, and why. They may be added from any goroutine.
type problems struct {
	mutex  sync.Mutex
	causes map[string]error
}

func (p *problems) add(what string, cause error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.causes == nil {
		p.causes = map[string]error{}
	}
	p.causes[what] = cause
}

// list names the first few, and counts the rest: a partial clone lacks thousands.
func (p *problems) list() []error {
	var list []error
	for i, what := range slices.Sorted(maps.Keys(p.causes)) {
		if i == maxProblemsNamed {
			const more = "%d more objects could not be read; a partial clone lacks those of the past"
			return append(list, fmt.Errorf(more, len(p.causes)-i))
		}
		list = append(list, fmt.Errorf("%s: %w", what, p.causes[what]))
	}
	return list
}
