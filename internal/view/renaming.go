package view

import "strings"

// Two names that share fewer bytes than this, such as an extension, are easier to read whole.
const leastSharedName = 10

// renaming says once what two paths share, as "src/{old → new}/main.go" or "invoice_{reminder → remainder}_job.py".
func renaming(oldPath, newPath string) string {
	head, tail := sharedEnds(oldPath, newPath, "/")
	if wordHead, wordTail := sharedEnds(oldPath, newPath, "/_-. "); wordHead+wordTail-head-tail >= leastSharedName {
		head, tail = wordHead, wordTail
	}
	if head+tail == 0 {
		return oldPath + " → " + newPath
	}
	middle := func(path string) string { return path[head:max(len(path)-tail, head)] }
	return oldPath[:head] + "{" + middle(oldPath) + " → " + middle(newPath) + "}" + oldPath[len(oldPath)-tail:]
}

// sharedEnds returns the lengths of the common start that ends in a separator, and of the common end that starts with
// one. A slash can be part of both, where one path has a folder more.
func sharedEnds(a, b, separators string) (head, tail int) {
	shorter := min(len(a), len(b))
	for i := 0; i < shorter && a[i] == b[i]; i++ {
		if strings.IndexByte(separators, a[i]) >= 0 {
			head = i + 1
		}
	}
	room := shorter - head
	if head > 0 && a[head-1] == '/' {
		room++
	}
	for n := 1; n <= room && a[len(a)-n] == b[len(b)-n]; n++ {
		if strings.IndexByte(separators, a[len(a)-n]) >= 0 {
			tail = n
		}
	}
	return head, tail
}
