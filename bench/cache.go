package main

import (
	"os"
	"path/filepath"
)

// Kindred keeps its cache in the scratch folder, so a contestant finds there what the ones before it left.
const cacheFolder = "cache"

// cold runs a contestant with an empty cache. Filling it is part of the cost.
func (b *bench) cold(work contestant) contestant {
	return b.without("*", work)
}

// unseen runs a contestant with a cache that knows the files, but not the findings for any change.
func (b *bench) unseen(work contestant) contestant {
	return b.without("outcomes-*", work)
}

func (b *bench) without(packs string, work contestant) contestant {
	return func() (cost, error) {
		if err := b.forget(packs); err != nil {
			return cost{}, err
		}
		return work()
	}
}

// forget removes the packs of the cache whose names match a pattern.
func (b *bench) forget(packs string) error {
	paths, err := filepath.Glob(b.path(cacheFolder, "kindred", "packs", packs))
	if err != nil {
		return err
	}
	for _, path := range paths {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	return nil
}
