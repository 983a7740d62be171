package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	typedFile   = "net/udpsock.go" // It has copies in its own folder.
	keystrokes  = 40
	serverLimit = 500e6 // Bytes.
)

// A session is what a server cost while a file was typed in.
type session struct {
	start     cost // Up to diagnostics from the whole index, with the peak of the whole session.
	keystroke time.Duration
}

func (b *bench) server() error {
	file, net := filepath.Join(b.tree, typedFile), filepath.Join(b.tree, filepath.Dir(typedFile))
	hasPeer := b.installed(jscpd(), "keystroke")
	var peerOnNet session
	for _, root := range []struct{ name, path string }{{"net", net}, {"whole tree", b.tree}} {
		ours, err := b.typeIn(root.path, file, b.kindredLSP)
		if err != nil {
			return err
		}
		again, err := b.typeIn(root.path, file, b.kindredLSP)
		if err != nil {
			return err
		}
		typing, serving := "keystroke p95, "+root.name, "server, "+root.name
		b.time(serving+", second start", again.start.wall, "the first", ours.start.wall, 0)
		b.memory(serving, ours.start.peak, "the limit", serverLimit, 1)
		if !hasPeer {
			b.alone(typing, cost{wall: ours.keystroke})
			continue
		}
		theirs, err := b.typeIn(root.path, file, jscpd(), "--lsp")
		if err != nil {
			return err
		}
		b.memory(serving, ours.start.peak, "jscpd --lsp", theirs.start.peak, 0)
		b.time(serving+", start", ours.start.wall, "jscpd --lsp", theirs.start.wall, 0)
		if root.path == net {
			peerOnNet = theirs
		} else {
			b.time(typing, ours.keystroke, "jscpd --lsp", theirs.keystroke, 0)
		}
		b.time(typing, ours.keystroke, "jscpd --lsp on net", peerOnNet.keystroke, 10)
	}
	return nil
}

// typeIn starts a server, lets it index root, and times edits of a file until their diagnostics come.
// A slow server gets fewer edits, and its 95th percentile is then its slowest.
func (b *bench) typeIn(root, file string, args ...string) (s session, err error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return s, err
	}
	began := time.Now()
	c, err := startClient(b.command(root, args...))
	if err != nil {
		return s, err
	}
	defer c.stop()

	d := newDocument(file, string(content))
	if len(d.places) == 0 {
		return s, fmt.Errorf("%s has no statement to type in", file)
	}
	c.call("initialize", object{
		"processId": os.Getpid(), "rootUri": fileURI(root),
		"workspaceFolders": []object{{"uri": fileURI(root), "name": "bench"}},
		"capabilities":     object{"textDocument": object{"publishDiagnostics": object{"relatedInformation": true}}},
	})
	c.notify("initialized", object{})
	item := object{"uri": d.uri, "languageId": "go", "version": 0, "text": d.text}
	c.notify("textDocument/didOpen", object{"textDocument": item})
	c.await(d.diagnosed)
	if args[0] == b.kindredLSP { // It serves an open file long before the index is whole.
		c.call("kindred/stats", object{"wait": true})
	}
	s.start.wall = time.Since(began)

	var waits []time.Duration
	for typing := time.Now(); len(waits) < keystrokes && time.Since(typing) < patience; {
		change := d.edit()
		sent := time.Now()
		c.notify("textDocument/didChange", change)
		c.await(d.diagnosed)
		waits = append(waits, time.Since(sent))
	}
	slices.Sort(waits)
	s.keystroke, s.start.peak = waits[(95*len(waits)+99)/100-1], peakOfRunning(c.cmd.Process)
	return s, c.err
}

// A document has one letter typed in another statement with each version. Not every server says which version its
// diagnostics are for, so odd versions are also pushed down by blank lines, to where even ones have no lines.
type document struct {
	uri, text string
	lines     int
	places    []int // Where the statements start.
	version   int
}

func newDocument(path, text string) *document {
	d := &document{uri: fileURI(path), text: text}
	at := 0
	for line := range strings.Lines(text) {
		at += len(line)
		if isStatement(line) && !strings.Contains(line, "return") {
			d.places = append(d.places, at-len(strings.TrimLeft(line, "\t")))
		}
		d.lines++
	}
	return d
}

func (d *document) edit() object {
	d.version++
	at := d.places[d.version%len(d.places)]
	text := strings.Repeat("\n", d.version%2*d.lines) + d.text[:at] + "x" + d.text[at:]
	id := object{"uri": d.uri, "version": d.version}
	return object{"textDocument": id, "contentChanges": []object{{"text": text}}}
}

// diagnosed reports whether a message brings findings for the latest version.
func (d *document) diagnosed(m message) bool {
	var p struct {
		URI         string
		Version     *int
		Diagnostics []struct {
			Range struct{ Start struct{ Line int } }
		}
	}
	if m.Method != "textDocument/publishDiagnostics" || json.Unmarshal(m.Params, &p) != nil {
		return false
	}
	return p.URI == d.uri && (p.Version == nil || *p.Version == d.version) &&
		len(p.Diagnostics) > 0 && p.Diagnostics[0].Range.Start.Line/d.lines == d.version%2
}
