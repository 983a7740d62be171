package asttest

import (
	"encoding/json"
	"os"
	"os/exec"
	"testing"
)

// Python is a running script that answers each line of JSON with another.
type Python struct {
	requests *json.Encoder
	answers  *json.Decoder
}

// StartPython runs a script until the test ends. Without python3 the test skips, and in CI it fails.
func StartPython(t *testing.T, script string) *Python {
	t.Helper()
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	cmd := exec.Command("python3", "-W", "ignore", script)
	cmd.Stderr = os.Stderr
	in, _ := cmd.StdinPipe()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = in.Close()
		_ = cmd.Wait()
	})
	return &Python{requests: json.NewEncoder(in), answers: json.NewDecoder(out)}
}

// Ask sends a request, and reads the reply into answer.
func (p *Python) Ask(request, answer any) error {
	if err := p.requests.Encode(request); err != nil {
		return err
	}
	return p.answers.Decode(answer)
}
