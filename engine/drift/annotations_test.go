package drift

import (
	"strings"
	"testing"
)

const request = `def request(method, url, params=None, headers=None, cookies=None, timeout=DEFAULT_TIMEOUT):
    with Client(cookies=cookies, timeout=timeout) as client:
        return client.send(method=method, url=url, params=params, headers=headers)
`

func TestNoFixPartsADecoratorFromItsFunction(t *testing.T) {
	for _, decorator := range []string{"@contextmanager\n", "@retry(\n    times=3,\n)\n"} {
		before := tree{"a.py": request, "b.py": decorator + strings.Replace(request, "def request", "def stream", 1)}
		after := before.edited(t, `a.py: def request => register("get", "put")\n\ndef request`)
		drifts, _ := driftsOf(before, after, driftOptions)
		if len(drifts) != 1 || !strings.Contains(drifts[0].WhyNoFix, "decorator") {
			t.Errorf("under %q, got %+v", decorator, drifts)
		}
	}
}
