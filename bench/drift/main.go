// Drift fits the model that tells drift's warnings from its hints, on any clones that it is given.
//
//	go run -C bench ./drift [-write ../engine/internal/level/weights.go] CLONE...
//
// From each history it mines late fixes: edits that reached one copy first, and its twin in a later commit. The findings
// that name such a twin are the positives, and those on ordinary commits the negatives.
// The warnings in judged.txt join either side. The table that it prints scores each clone with a model fitted on the
// others; the weights that it writes are fitted on all.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
)

var (
	skip     = flag.Int("skip", 1000, "pass over the newest `N` commits")
	ordinary = flag.Int("commits", 500, "take `N` ordinary commits from each clone")
	mostLate = flag.Int("late", 150, "take at most `N` late fixes from each clone")
	share    = flag.Float64("share", 0.032, "set the bar so that this share of ordinary commits gets a warning")
	output   = flag.String("write", "", "write the weights to this Go `file`")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(folders []string) error {
	if len(folders) < 2 {
		return errors.New("name at least two clones, so that each can be scored by the others")
	}
	var samples []*sample
	for _, folder := range folders {
		s, err := sampleOf(folder)
		if err != nil {
			return fmt.Errorf("%s: %w", folder, err)
		}
		samples = append(samples, s)
	}
	return report(samples)
}

func report(samples []*sample) error {
	fmt.Println("| Left out | Ordinary commits | Late fixes | With a hint too | Judged real | Judged noise |")
	fmt.Println("| --- | --- | --- | --- | --- | --- |")
	for i, s := range samples {
		m := fit(slices.Delete(slices.Clone(samples), i, i+1), *share)
		warned := func(all []example) string { return fmt.Sprint(m.warned(all), " of ", len(all)) }
		const row = "| %s | %s | %s | %d | %s | %s |\n"
		fmt.Printf(row, s.name, warned(s.ordinary), warned(s.late), s.caught, warned(s.real), warned(s.noise))
	}
	if *output == "" {
		return nil
	}
	source, err := fit(samples, *share).source()
	if err != nil {
		return err
	}
	return os.WriteFile(*output, source, 0o600)
}
