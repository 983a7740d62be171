package twins

import (
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
)

// Only a line of its own waives, and only what is declared.
func FuzzWaiver(f *testing.F) {
	for _, seed := range []string{"Fix\r\n\r\nNO_IFTTT=they differ\r\n", "NO_IFTTT=\nwhy", "# NO_IFTTT=x", "see NO_IFTTT=x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, message string) {
		result := Result{Drifts: []drift.Finding{{Declared: true}, {}}}
		result.Waive(message)
		isWaiver := func(line string) bool { return strings.TrimSpace(line) == result.Waiver }
		isWaived := result.Waiver != ""
		isSound := strings.HasPrefix(result.Waiver, waiverKey) && slices.ContainsFunc(strings.Split(message, "\n"), isWaiver)
		if isWaived && !isSound || isWaived != (len(result.Drifts) == 1) || result.Drifts[len(result.Drifts)-1].Declared {
			t.Errorf("%q leaves %d findings, and is told as %q", message, len(result.Drifts), result.Waiver)
		}
	})
}
