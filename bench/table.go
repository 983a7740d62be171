package main

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

// linear is the target for growth: a cost may be a fifth above its share, for noise and for caches that overflow.
const linear = 1 / 1.2

// A table collects the results. Every ratio is the peer's cost over Kindred's, so more is better.
// A target is the least ratio wanted, or 0 for none.
type table struct {
	rows  [][]string
	notes []string
}

func (t *table) time(work string, ours time.Duration, peer string, theirs time.Duration, target float64) {
	t.add(work, showTime(ours), peer, showTime(theirs), float64(theirs)/float64(ours), target)
}

func (t *table) memory(work string, ours int64, peer string, theirs int64, target float64) {
	if ours == 0 || theirs == 0 {
		t.note("%s: peak memory is not known on this system.", work)
		return
	}
	t.add(work+", memory", showBytes(ours), peer, showBytes(theirs), float64(theirs)/float64(ours), target)
}

// growth compares a cost with that of a smaller job, scaled up.
func (t *table) growth(work string, large cost, from string, small cost, factor float64) {
	peer := fmt.Sprintf("%.3g × %s", factor, from)
	t.time(work, large.wall, peer, time.Duration(factor*float64(small.wall)), linear)
	t.memory(work, large.peak, peer, int64(factor*float64(small.peak)), linear)
}

// alone adds a cost that is compared with nothing.
func (t *table) alone(work string, c cost) {
	t.rows = append(t.rows, []string{work, showTime(c.wall), "", "", "", ""})
	if c.peak > 0 {
		t.rows = append(t.rows, []string{work + ", memory", showBytes(c.peak), "", "", "", ""})
	}
}

func (t *table) add(work, ours, peer, theirs string, ratio, target float64) {
	verdict := ""
	if ratio < target {
		verdict = fmt.Sprintf("%.3g MISSED", target)
	} else if target > 0 {
		verdict = fmt.Sprintf("%.3g met", target)
	}
	t.rows = append(t.rows, []string{work, ours, peer, theirs, fmt.Sprintf("%.2f", ratio), verdict})
}

func (t *table) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *table) markdown() string {
	var out strings.Builder
	w := tabwriter.NewWriter(&out, 0, 0, 1, ' ', 0)
	titles := []string{"Work", "Kindred", "Against", "Its cost", "Ratio", "Target"}
	head := [][]string{titles, slices.Repeat([]string{"---"}, len(titles))}
	for _, row := range append(head, t.rows...) {
		_, _ = fmt.Fprintf(w, "| %s\t|\n", strings.Join(row, "\t| ")) // A Builder cannot fail.
	}
	_ = w.Flush()
	out.WriteString("\nA ratio is the other's cost over Kindred's, and a target the least ratio wanted.\n")
	for _, note := range t.notes {
		out.WriteString(note + "\n")
	}
	return out.String()
}

func showTime(d time.Duration) string {
	switch {
	case d < 999*time.Microsecond:
		return fmt.Sprintf("%.3g µs", 1e6*d.Seconds())
	case d < 999*time.Millisecond:
		return fmt.Sprintf("%.3g ms", 1e3*d.Seconds())
	}
	return fmt.Sprintf("%.3g s", d.Seconds())
}

func showBytes(n int64) string {
	return fmt.Sprintf("%.0f MB", float64(n)/1e6)
}
