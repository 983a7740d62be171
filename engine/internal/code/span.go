package code

// A Span is sequence[From:To], of tokens or of symbols.
type Span struct {
	From, To int32
}

// Len returns the number of elements.
func (s Span) Len() int32 {
	return s.To - s.From
}

// Overlap returns how many elements two spans share.
func (s Span) Overlap(other Span) int32 {
	return max(min(s.To, other.To)-max(s.From, other.From), 0)
}

// Coincides reports whether two spans are mostly the same.
func (s Span) Coincides(other Span) bool {
	const share = 0.7 // Of each.
	return float64(s.Overlap(other)) >= share*float64(max(s.Len(), other.Len()))
}
