package behind

import "slices"

// withoutGenerated drops the sites in files that have the attribute linguist-generated. It asks git after the search,
// since few files have a site.
func (t *Tree) withoutGenerated(facts Facts) Facts {
	var lists []*[]Site
	for i := range facts.Left {
		lists = append(lists, &facts.Left[i].Sites)
	}
	for i := range facts.Stale {
		lists = append(lists, &facts.Stale[i].Left)
	}
	if t.Repo == nil || len(lists) == 0 {
		return facts
	}
	var paths []string
	for _, sites := range lists {
		for _, site := range *sites {
			paths = append(paths, site.Path)
		}
	}
	isGenerated, err := t.Repo.Generated(paths)
	if err != nil {
		facts.Problems = append(facts.Problems, err)
		return facts
	}
	for _, sites := range lists {
		*sites = slices.DeleteFunc(slices.Clone(*sites), func(site Site) bool { return isGenerated[site.Path] })
	}
	facts.Left = slices.DeleteFunc(facts.Left, func(l Left) bool { return len(l.Sites) == 0 })
	facts.Stale = slices.DeleteFunc(facts.Stale, func(s Stale) bool { return len(s.Left) == 0 })
	return facts
}
