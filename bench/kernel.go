package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
)

const (
	kernelAlphabet = 20
	kernelCells    = 2_000_000_000 // A short job is repeated until it has filled so many, which takes some tens of ms.
)

// A kernelProgram follows the protocol of programs/kernel.
type kernelProgram struct {
	name    string
	build   []string // A command that lacks only "-o PROGRAM SOURCE".
	source  string
	targets map[int]float64 // By length.
}

func (b *bench) kernel() error {
	programs := []kernelProgram{
		{"Kindred", []string{"go", "build"}, "./programs/kernel", nil},
		{
			"portable Go", []string{"go", "build", "-tags=purego"}, "./programs/kernel",
			map[int]float64{1000: 2, 100_000: 3, 300_000: 3.5},
		},
	}
	if b.installed("cc", "kernel") {
		targets := map[int]float64{100_000: 2.5}
		programs = append(programs,
			kernelProgram{"scalar C", []string{"cc", "-O3"}, "programs/scalar.c", targets},
			kernelProgram{"scalar C, unrolled", []string{"cc", "-O3", "-DUNROLL=4"}, "programs/scalar.c", nil})
	}
	for _, p := range programs {
		if _, err := b.output(append(p.build, "-o", b.program("kernel "+p.name), p.source)...); err != nil {
			return err
		}
	}
	for _, n := range []int{1000, 10_000, 100_000, 300_000} {
		costs, err := b.kernelContest(programs, n)
		if err != nil {
			return err
		}
		for i, p := range programs[1:] {
			b.time(fmt.Sprintf("kernel, %d symbols", n), costs[0].wall, p.name, costs[i+1].wall, p.targets[n])
		}
	}
	return nil
}

// kernelContest also checks that all the programs give one answer.
func (b *bench) kernelContest(programs []kernelProgram, n int) ([]cost, error) {
	r := seeded(n, "kernel")
	x, y := make([]byte, n), make([]byte, n)
	for i := range n {
		x[i], y[i] = byte(r.IntN(kernelAlphabet)), byte(r.IntN(kernelAlphabet))
	}
	if err := errors.Join(os.WriteFile(b.path("x"), x, 0o644), os.WriteFile(b.path("y"), y, 0o644)); err != nil {
		return nil, err
	}
	var contestants []contestant
	first := 0
	for _, p := range programs {
		contestants = append(contestants, func() (c cost, err error) {
			out, err := b.output(b.program("kernel "+p.name), b.path("x"), b.path("y"), strconv.Itoa(1+kernelCells/n/n))
			if err != nil {
				return c, err
			}
			length := 0
			if _, err = fmt.Sscan(out, &length, &c.wall); first == 0 {
				first = length
			}
			if err == nil && length != first {
				err = fmt.Errorf("at %d symbols %s answers %d, and Kindred %d", n, p.name, length, first)
			}
			return c, err
		})
	}
	return b.contest(b.runs, contestants...)
}
