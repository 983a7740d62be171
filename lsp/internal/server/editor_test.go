package server

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/client"
	"github.com/kindred-diff/kindred/lsp/internal/document"
	"github.com/kindred-diff/kindred/lsp/internal/transport"
)

// TestMain keeps the user's own git and Kindred settings out of the tests.
func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "home")
	for name, value := range map[string]string{
		"HOME": home, "XDG_CONFIG_HOME": home, "GIT_CONFIG_NOSYSTEM": "1", "GIT_CEILING_DIRECTORIES": workspace.Real(os.TempDir()),
		"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@example.com", "GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@example.com",
	} {
		if err == nil {
			err = os.Setenv(name, value)
		}
	}
	if err != nil {
		log.Fatal(err)
	}
	status := m.Run()
	_ = os.RemoveAll(home)
	os.Exit(status)
}

// Only a failing test waits this long.
const testPatience = 2 * time.Minute

type object = map[string]any

// absent takes a key out of the parameters, where nil makes it null.
type absent struct{}

// A project is a folder of files.
type project struct {
	t   *testing.T
	dir string
}

func newProject(t *testing.T, namesAndTexts ...string) project {
	p := project{t, filepath.Join(workspace.Real(t.TempDir()), "my c++ project")}
	p.must(os.Mkdir(p.dir, 0o755))
	for i := 0; i < len(namesAndTexts); i += 2 {
		p.write(namesAndTexts[i], namesAndTexts[i+1])
	}
	return p
}

func (p project) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p project) path(name string) string { return filepath.Join(p.dir, name) }

// uri spells a file as Neovim does, which is not as the library would.
func (p project) uri(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return strings.ReplaceAll(string(uri.File(p.path(name))), "%2B", "+")
}

func (p project) write(name, text string) {
	p.must(os.MkdirAll(filepath.Dir(p.path(name)), 0o755))
	p.must(os.WriteFile(p.path(name), []byte(text), 0o644))
}

func (p project) read(name string) string {
	data, err := os.ReadFile(p.path(name))
	p.must(err)
	return string(data)
}

func (p project) git(args ...string) {
	p.t.Helper()
	if out, err := exec.Command("git", append([]string{"-C", p.dir, "-c", "gc.auto=0"}, args...)...).CombinedOutput(); err != nil {
		p.t.Fatalf("git %v: %v\n%s", args, err, out)
	}
}

func (p project) commit() project {
	p.git("init", "-q", "-b", "main")
	p.git("add", "-A")
	p.git("commit", "-q", "--allow-empty", "-m", "commit")
	return p
}

type diagnostic struct {
	Range              protocol.Range
	Severity           int
	Code, Message      string
	RelatedInformation []struct{ Location struct{ URI string } }
}

// An editor is a client of a server in this process.
type editor struct {
	project
	conn     *transport.Conn
	quit     func()
	clock    clock
	result   object // Of the request to initialize.
	texts    map[string]string
	versions map[string]int

	mu          sync.Mutex
	diagnostics map[string][]diagnostic // By URI.
	floor       map[string]int          // The versions that the server is known to have handled.
	heard       []message               // All else.
	answers     object                  // By method.
}

type message struct{ method, params string }

const fullCapabilities = `{
	"textDocument": {"publishDiagnostics": {"relatedInformation": true}, "hover": {"contentFormat": ["markdown"]}, "codeAction": {"codeActionLiteralSupport": {}}},
	"workspace": {"workspaceEdit": {"documentChanges": true}, "configuration": true},
	"window": {"showDocument": {"support": true}}}`

func parse(t *testing.T, text string) (value any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// edit starts a server on the project; params are added to those of the request to initialize.
func (p project) edit(params object) *editor {
	return p.editWith(params, workspace.Options{})
}

func (p project) editWith(params object, options workspace.Options) *editor {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	logger := log.New(panicAlarm{p.t}, "", 0)
	e := &editor{
		project: p, conn: transport.New(clientIn, clientOut, logger), texts: map[string]string{}, versions: map[string]int{},
		diagnostics: map[string][]diagnostic{}, floor: map[string]int{}, answers: object{},
	}
	var running sync.WaitGroup
	running.Go(func() {
		s := newServer(serverIn, serverOut, logger, options)
		s.afterPause = e.clock.afterPause
		s.run(context.Background())
		_ = serverOut.Close()
	})
	running.Go(func() { e.conn.Serve(context.Background(), e.handle) })
	e.quit = sync.OnceFunc(func() {
		_ = clientOut.Close()
		running.Wait()
	})
	p.t.Cleanup(e.quit)
	all := object{"rootUri": p.uri(""), "capabilities": parse(p.t, fullCapabilities)}
	for key, value := range params {
		all[key] = value
		if _, ok := value.(absent); ok {
			delete(all, key)
		}
	}
	e.call("initialize", all, &e.result)
	e.conn.Notify("initialized", object{})
	return e
}

// A panicAlarm fails the test on a panic that the server has lived through.
type panicAlarm struct{ t *testing.T }

func (a panicAlarm) Write(line []byte) (int, error) {
	if strings.HasPrefix(string(line), "panic") {
		a.t.Errorf("%s", line)
	}
	return len(line), nil
}

func (e *editor) handle(method string, params []byte, _ bool) (any, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if method != "textDocument/publishDiagnostics" {
		e.heard = append(e.heard, message{method, string(params)})
		return e.answers[method], nil
	}
	var published struct {
		URI         string
		Version     *int
		Diagnostics []diagnostic
	}
	if err := json.Unmarshal(params, &published); err != nil || published.Diagnostics == nil {
		e.t.Errorf("malformed diagnostics %s: %v", params, err)
	}
	if published.Version != nil && *published.Version < e.floor[published.URI] {
		e.t.Errorf("diagnostics for version %d, after %d was handled", *published.Version, e.floor[published.URI])
	}
	if published.Version == nil { // The server cannot know how the editor would spell a file that it has not opened.
		published.URI = strings.ReplaceAll(published.URI, "%2B", "+")
	}
	e.diagnostics[published.URI] = published.Diagnostics
	return nil, nil
}

func (e *editor) try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), testPatience)
	defer cancel()
	var raw protocol.LSPAny
	if err := e.conn.Call(ctx, method, params, &raw); err != nil {
		return err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	for name, version := range e.versions {
		e.floor[e.uri(name)] = version
	}
	if result == nil || len(raw) == 0 {
		return nil
	}
	return json.Unmarshal(raw, result)
}

func (e *editor) call(method string, params, result any) {
	e.t.Helper()
	if err := e.try(method, params, result); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) open(name string) { e.openWith(name, e.read(name)) }

func (e *editor) openWith(name, text string) {
	e.texts[name] = text
	e.versions[name]++
	e.conn.Notify("textDocument/didOpen", object{"textDocument": object{"uri": e.uri(name), "languageId": "go", "version": e.versions[name], "text": text}})
}

func (e *editor) save(name string) {
	e.conn.Notify("textDocument/didSave", e.about(name, nil))
}

func (e *editor) close(name string) {
	delete(e.texts, name)
	e.conn.Notify("textDocument/didClose", e.about(name, nil))
}

func (e *editor) document(name string) *document.Document {
	if client.LookUp(e.result, "capabilities.positionEncoding") == "utf-8" {
		return document.New([]byte(e.texts[name]), document.UTF8)
	}
	return document.New([]byte(e.texts[name]), document.UTF16)
}

func (e *editor) change(name string, r protocol.Range, text string) {
	e.texts[name] = string(e.document(name).Replace(r, text).Text())
	e.versions[name]++
	e.conn.Notify("textDocument/didChange", object{
		"textDocument":   object{"uri": e.uri(name), "version": e.versions[name]},
		"contentChanges": []object{{"range": r, "text": text}},
	})
}

func (e *editor) replace(name, old, text string) {
	e.t.Helper()
	at := strings.Index(e.texts[name], old)
	if at < 0 {
		e.t.Fatalf("%s lacks %q", name, old)
	}
	d := e.document(name)
	e.change(name, protocol.Range{Start: d.Position(at), End: d.Position(at + len(old))}, text)
}

func (e *editor) about(name string, more object) object {
	params := object{"textDocument": object{"uri": e.uri(name)}}
	for key, value := range more {
		params[key] = value
	}
	return params
}

func (e *editor) settle() (stats statsResult) {
	e.t.Helper()
	e.call("kindred/stats", object{"wait": true}, &stats)
	return stats
}

// shown returns a document's diagnostics as lines of "code line: message", counting from 1.
func (e *editor) shown(name string) string {
	e.mu.Lock()
	defer e.mu.Unlock()
	var lines []string
	for _, d := range e.diagnostics[e.uri(name)] {
		lines = append(lines, fmt.Sprintf("%s %d: %s", d.Code, d.Range.Start.Line+1, d.Message))
	}
	return strings.Join(lines, "\n")
}

// last returns the parameters of the last message of a method.
func (e *editor) last(method string) (params string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, m := range e.heard {
		if m.method == method {
			params = m.params
		}
	}
	return params
}

func (e *editor) await(get func() string, wanted func(string) bool) {
	e.t.Helper()
	for deadline := time.Now().Add(testPatience); ; time.Sleep(10 * time.Millisecond) {
		if got := get(); wanted(got) {
			return
		} else if time.Now().After(deadline) {
			e.t.Fatalf("still got:\n%s", got)
		}
	}
}

// eventually waits until an idle server gives what is wanted: a change on disk takes a while to be heard of.
func (e *editor) eventually(get func() string, wanted func(string) bool) {
	e.t.Helper()
	e.await(func() string {
		e.settle()
		return get()
	}, wanted)
}

// sees waits for one diagnostic that begins with each prefix, and no other.
func (e *editor) sees(name string, prefixes ...string) {
	e.t.Helper()
	e.eventually(func() string { return e.shown(name) }, func(got string) bool { return beginWith(got, prefixes) })
}

func beginWith(text string, prefixes []string) bool {
	return slices.EqualFunc(strings.FieldsFunc(text, func(r rune) bool { return r == '\n' }), prefixes, strings.HasPrefix)
}

func (e *editor) hears(method, part string) {
	e.t.Helper()
	e.eventually(func() string { return e.last(method) }, func(got string) bool { return strings.Contains(got, part) })
}

func lines(first, last uint32) protocol.Range {
	return protocol.Range{Start: protocol.Position{Line: first}, End: protocol.Position{Line: last}}
}

// orders is a file with one function, from line 3 to 19; refunds is its copy.
var orders = sync.OnceValue(func() string {
	data, err := os.ReadFile("../../testdata/orders.go.txt")
	if err != nil {
		panic(err)
	}
	return string(data)
})

func refunds() string {
	return strings.NewReplacer("loadOrders", "loadRefunds", "scanner", "input").Replace(orders())
}

// The edit that makes line 12 of orders drift.
const before, after = "scanner.Text()", "strings.TrimSpace(scanner.Text())"

func twinProject(t *testing.T) project {
	t.Parallel()
	return newProject(t, "a.go", orders(), "sub/b.go", refunds())
}
