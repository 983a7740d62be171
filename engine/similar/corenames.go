package similar

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// A variable is a local name of one member, in one function of the first member or, for 0, outside any.
type variable struct {
	member, function int32
	hash             uint32
}

// A renaming is what each member calls a variable, and the columns that say so.
type renaming struct {
	variables []variable
	columns   []column
}

// checkNames fails the columns whose local names are not what most other columns make of them. That tells a-b from b-a.
func (a *alignment) checkNames() {
	if !slices.ContainsFunc(a.columns, a.renames) {
		return
	}
	renamings, names := a.renamings(a.outerNames()), a.readNames()
	slices.SortStableFunc(renamings, func(x, y *renaming) int { return cmp.Compare(y.votes(), x.votes()) })
	taken := map[variable]bool{}
	for _, r := range renamings {
		if slices.ContainsFunc(r.variables, func(v variable) bool { return taken[v] }) || names.isMixUp(r) {
			for _, c := range r.columns {
				a.set(c, false)
			}
			continue
		}
		for _, v := range r.variables {
			taken[v] = true
		}
	}
}

func (a *alignment) isSharedLocal(c column) bool {
	first, at := &a.members[0], c.tokens[0]
	return first.Tokens[at].Kind == token.Local && first.inCore[at]
}

func (a *alignment) renames(c column) bool {
	if !a.isSharedLocal(c) {
		return false
	}
	for i, at := range c.tokens {
		if a.members[i].Tokens[at].Hash != a.members[0].Tokens[c.tokens[0]].Hash {
			return true
		}
	}
	return false
}

// votes counts a name that stays the same twice: few copies rename at all.
func (r *renaming) votes() int {
	if r.keepsName() {
		return 2 * len(r.columns)
	}
	return len(r.columns)
}

func (r *renaming) keepsName() bool {
	return !slices.ContainsFunc(r.variables, func(v variable) bool { return v.hash != r.variables[0].hash })
}

// outerNames returns the local names that some member uses outside functions, and that so may mean the same in all.
func (a *alignment) outerNames() map[uint32]bool {
	outer := map[uint32]bool{}
	for i := range a.members {
		m := &a.members[i]
		for at := range m.Tokens {
			if m.facts[at].function == 0 && m.Tokens[at].Kind == token.Local {
				outer[m.Tokens[at].Hash] = true
			}
		}
	}
	return outer
}

// localNames are what is known of the members' local names. The keys have no function.
type localNames struct {
	used, declared map[variable]bool
}

func (a *alignment) readNames() localNames {
	names := localNames{map[variable]bool{}, map[variable]bool{}}
	for i := range a.members {
		m := &a.members[i]
		for at := range m.Tokens {
			t := &m.Tokens[at]
			if t.Kind != token.Local {
				continue
			}
			v := variable{member: int32(i), hash: t.Hash}
			names.used[v] = true
			if m.facts[at].isParameter || m.isAssigned(int32(at)) {
				names.declared[v] = true
			}
		}
	}
	return names
}

func (m *member) isAssigned(i int32) bool {
	if i+1 == m.All().To {
		return false
	}
	next := string(m.Text(i + 1))
	return next == "=" || next == ":="
}

// renamings groups the columns of local names that are still in the core, in the order in which they first stand.
func (a *alignment) renamings(outer map[uint32]bool) []*renaming {
	var all []*renaming
	byNames := map[string]*renaming{}
	first := &a.members[0]
	var key []byte
	variables := make([]variable, len(a.members))
	for _, c := range a.columns {
		if !a.isSharedLocal(c) {
			continue
		}
		key = key[:0]
		for i, at := range c.tokens {
			v := variable{int32(i), first.facts[c.tokens[0]].function, a.members[i].Tokens[at].Hash}
			if outer[v.hash] {
				v.function = 0
			}
			variables[i] = v
			key = binary.LittleEndian.AppendUint64(key, uint64(v.function)<<32|uint64(v.hash))
		}
		r := byNames[string(key)]
		if r == nil {
			r = &renaming{variables: slices.Clone(variables)}
			byNames[string(key)] = r
			all = append(all, r)
		}
		r.columns = append(r.columns, c)
	}
	return all
}

// isMixUp reports whether a member has, in place of another's name, one that both know. Unless they are seen to be
// declared, such names stand for the same things outside the excerpts, so a-b is not b-a under new names.
func (names localNames) isMixUp(r *renaming) bool {
	own := variable{hash: r.variables[0].hash}
	return slices.ContainsFunc(r.variables, func(v variable) bool {
		other := variable{member: v.member, hash: v.hash}
		bothKnow := names.used[variable{hash: other.hash}] || names.used[variable{member: other.member, hash: own.hash}]
		return other.hash != own.hash && bothKnow && (!names.declared[own] || !names.declared[other])
	})
}
