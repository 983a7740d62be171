// Package budget counts the steps of a search, so that where it stops never depends on the machine's speed.
package budget

import (
	"context"
	"errors"
	"math"
)

// ErrSpent reports that a search needs more steps than it was given.
var ErrSpent = errors.New("the step budget is spent")

// pollSteps is the work between two looks at the context: well under a millisecond.
const pollSteps = 1 << 16

// A Meter counts steps down. Once it has refused, it refuses for good.
type Meter struct {
	ctx       context.Context
	left      int
	untilPoll int
	err       error
}

// New returns a meter that allows maxSteps steps, or any number if maxSteps is not positive.
func New(ctx context.Context, maxSteps int) *Meter {
	if maxSteps <= 0 {
		maxSteps = math.MaxInt
	}
	return &Meter{ctx: ctx, left: maxSteps}
}

// Spend counts steps and reports whether the work may go on.
func (m *Meter) Spend(steps int) bool {
	if m.err != nil {
		return false
	}
	if steps > m.left {
		m.err = ErrSpent
		return false
	}
	m.left -= steps
	return m.Poll(steps)
}

// Affords is Spend for steps that are sure to be counted later: it refuses now what would be refused then.
func (m *Meter) Affords(steps int) bool {
	if m.err == nil && steps > m.left {
		m.err = ErrSpent
	}
	return m.err == nil
}

// Poll is Spend for steps that were paid for in advance: it only watches the context.
func (m *Meter) Poll(steps int) bool {
	m.untilPoll -= steps
	if m.untilPoll <= 0 && m.err == nil {
		m.untilPoll = pollSteps
		m.err = m.ctx.Err()
	}
	return m.err == nil
}

// Left returns the number of steps not yet spent.
func (m *Meter) Left() int { return m.left }

// Err returns ErrSpent or the context's error once the meter has refused, and nil before.
func (m *Meter) Err() error { return m.err }

// Try runs an attempt that may take up to steps of the steps left, and reports whether it finished.
func (m *Meter) Try(steps int, attempt func(*Meter)) bool {
	allowed := min(steps, m.left)
	part := &Meter{ctx: m.ctx, left: allowed, err: m.err}
	attempt(part)
	return m.Spend(allowed-part.left) && part.err == nil
}

// Product multiplies factors that are not negative, and stops at the largest int instead of overflowing.
func Product(factors ...int) int {
	product := 1
	for _, f := range factors {
		if f != 0 && product > math.MaxInt/f {
			product = math.MaxInt
		} else {
			product *= f
		}
	}
	return product
}
