package asttest

import (
	"encoding/json"
	"os"
	"os/exec"
	"testing"
)

// A Server is a running script that answers each line of JSON with another.
type Server struct {
	requests *json.Encoder
	answers  *json.Decoder
}

// StartPython runs a script until the test ends. Without python3 the test skips, and in CI it fails.
func StartPython(t *testing.T, script string) *Server {
	t.Helper()
	return Start(t, "python3", "-W", "ignore", script)
}

// Need skips a test unless a command succeeds. In CI it fails the test instead.
func Need(t *testing.T, command ...string) {
	t.Helper()
	if err := exec.Command(command[0], command[1:]...).Run(); err != nil {
		if os.Getenv("CI") == "" {
			t.Skip(command, err)
		}
		t.Fatal(command, err)
	}
}

// Start runs a command until the test ends, and needs its program to know --version.
func Start(t *testing.T, command ...string) *Server {
	t.Helper()
	Need(t, command[0], "--version")
	cmd := exec.Command(command[0], command[1:]...)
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
	return &Server{requests: json.NewEncoder(in), answers: json.NewDecoder(out)}
}

// Ask sends a request, and reads the reply into answer.
func (p *Server) Ask(request, answer any) error {
	if err := p.requests.Encode(request); err != nil {
		return err
	}
	return p.answers.Decode(answer)
}
