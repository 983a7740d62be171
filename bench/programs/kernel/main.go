// Kernel times the engine's LCS length; the tag purego selects the portable code.
//
//	kernel X Y REPEATS
//
// X and Y are files with a byte for each symbol. It prints the length, and the nanoseconds that one answer took.
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"time"

	"github.com/kindred-diff/kindred/engine/lcs"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: kernel X Y REPEATS")
	}
	x, y := read(os.Args[1]), read(os.Args[2])
	repeats, err := strconv.Atoi(os.Args[3])
	if err != nil || repeats < 1 {
		log.Fatalf("%q is no count", os.Args[3])
	}
	var matcher lcs.Matcher
	length, began := 0, time.Now()
	for range repeats {
		length = matcher.Length(x, y, 0)
	}
	fmt.Println(length, time.Since(began).Nanoseconds()/int64(repeats))
}

func read(path string) (symbols []uint32) {
	data, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range data {
		symbols = append(symbols, uint32(c))
	}
	return symbols
}
