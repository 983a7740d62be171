package budget

import (
	"context"
	"errors"
	"math"
	"testing"
)

func TestMeterRefusesForGood(t *testing.T) {
	m := New(t.Context(), 10)
	if !m.Spend(9) || m.Spend(2) || m.Spend(1) || !errors.Is(m.Err(), ErrSpent) {
		t.Errorf("after 9, 2 and 1 of 10 steps: %v", m.Err())
	}
}

func TestMeterNoticesCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := New(ctx, 0)
	m.Spend(1)
	cancel()
	if m.Spend(pollSteps) || !errors.Is(m.Err(), context.Canceled) {
		t.Errorf("got %v", m.Err())
	}
}

func TestFailedAttemptLeavesTheRest(t *testing.T) {
	m := New(t.Context(), 10)
	finished := m.Try(4, func(part *Meter) {
		part.Spend(3)
		part.Spend(3)
	})
	if finished || m.Err() != nil || m.Left() != 7 {
		t.Errorf("finished %v, error %v, %d steps left", finished, m.Err(), m.Left())
	}
}

func TestProductSaturates(t *testing.T) {
	if Product(2, 3, 4) != 24 || Product(math.MaxInt, 2, 2) != math.MaxInt || Product(math.MaxInt, 2, 0) != 0 {
		t.Error("wrong product")
	}
}
