package main

import (
	"errors"
	"fmt"
	"strings"
)

func (b *bench) worst() error {
	return errors.Join(
		b.doubling("near-copies", 1000, nearCopies),
		b.doubling("literals", 50_000, literals),
		b.hardPair("a line of 5 MB", "inline", longLine),
		b.hardPair("a million lines of two kinds", "patch", twoKinds))
}

// doubling scans a made tree at half, once and twice a size.
func (b *bench) doubling(what string, size int, files func(size int) []string) error {
	sizes := []int{size / 2, size, 2 * size}
	var contestants []contestant
	for _, n := range sizes {
		folder := fmt.Sprint(what, n)
		for i, text := range files(n) {
			if err := writeFile(b.path(folder, fmt.Sprint("file", i, ".go")), text); err != nil {
				return err
			}
		}
		contestants = append(contestants, b.process("", append([]string{b.kindred}, scanArgs(b.path(folder))...)...))
	}
	costs, err := b.contest(b.runs, contestants...)
	if err != nil {
		return err
	}
	for i, n := range sizes[1:] {
		b.growth(fmt.Sprint("scan, ", n, " ", what), costs[i+1], fmt.Sprint(sizes[i]), costs[i], 2)
	}
	return nil
}

const function = `package shop

func settle(ledger *Ledger, orders []Order, limit int) (int, error) {
	total := 0
	seen := make(map[string]bool, len(orders))
	ledger.Begin(clock.Now())
	for _, order := range orders {
		if seen[order.ID] || order.Cancelled {
			continue
		}
		seen[order.ID] = true
		price := order.Price*order.Count - discount(order.Customer)
		price += shipping(order.Address, order.Weight)
		if total+price > limit {
			ledger.Undo(order.ID)
			return total, fmt.Errorf("order %s is over the limit", order.ID)
		}
		ledger.Add(order.Customer, price)
		notify(order.Customer.Mail, order.ID)
		total += price
	}
	audit.Record(ledger.Name, total, len(seen))
	return total, ledger.Commit()
}
`

// nearCopies returns copies of one function, each with some names and statements of its own.
func nearCopies(count int) (files []string) {
	for seed := range count {
		files = append(files, renamed(seed, 0.2, damaged(seeded(seed, "copy"), 0.05, function)))
	}
	return files
}

func literals(count int) []string {
	r := seeded(count, "literals")
	var text strings.Builder
	text.WriteString("package shop\n\nvar table = []any{\n")
	for range count / 2 {
		fmt.Fprintf(&text, "\t\"%x\", %d,\n", r.Uint32(), r.IntN(1000))
	}
	return []string{text.String() + "}\n"}
}

func (b *bench) hardPair(what, format string, text func(side int) string) error {
	before, after := b.path("before.js"), b.path("after.js")
	if err := errors.Join(writeFile(before, text(0)), writeFile(after, text(1))); err != nil {
		return err
	}
	return b.versus(format+", "+what, []string{"--format=" + format, before, after},
		rival{name: "git diff", args: []string{"git", "diff", "--no-index", before, after}, time: 1})
}

// longLine is like minified code. Side 1 has every thousandth number changed.
func longLine(side int) string {
	r := seeded(0, "line")
	var text strings.Builder
	for i := range 250_000 {
		number := r.IntN(9000)
		if i%1000 == 500 {
			number += side
		}
		fmt.Fprintf(&text, "v%04d=f(%04d,w%04d);", r.IntN(9000), number, r.IntN(9000))
	}
	return text.String() + "\n"
}

// twoKinds has no line that could anchor a search, and its sides are unrelated.
func twoKinds(side int) string {
	r := seeded(side, "kinds")
	var text strings.Builder
	for range 1_000_000 {
		text.WriteString([]string{"yes\n", "no\n"}[r.IntN(2)])
	}
	return text.String()
}
