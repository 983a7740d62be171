package viewer

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// An editor is the user's, about to open a file. It implements tea.ExecCommand.
type editor struct {
	*exec.Cmd
	setting string
}

func newEditor(file string, line int) *editor {
	fallback := "vi"
	if runtime.GOOS == "windows" {
		fallback = "notepad"
	}
	setting := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")), fallback)
	words := wordsOf(setting)
	args := editorArguments(words, file, line)
	isOneWord := len(words) == 1 && words[0] == setting && !strings.ContainsAny(setting, "$~")
	if runtime.GOOS == "windows" || isOneWord || isFile(setting) {
		return &editor{exec.Command(words[0], append(words[1:], args...)...), setting}
	}
	// As in git, the setting is a command of the shell. The file's name is never part of that.
	return &editor{exec.Command("sh", append([]string{"-c", setting + ` "$@"`, "editor"}, args...)...), setting}
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular() && strings.ContainsAny(name, `/\`)
}

// wordsOf splits a setting at the spaces outside quotes, unless it is the path of a program as it stands.
func wordsOf(setting string) []string {
	if isFile(setting) {
		return []string{setting}
	}
	words := regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`).FindAllString(setting, -1)
	for i, word := range words {
		words[i] = strings.Trim(word, `"'`)
	}
	return words
}

// editorArguments says "this file, at this line" in the way of the first editor that words name. Any other gets only
// the file.
func editorArguments(words []string, file string, line int) []string {
	number := strconv.Itoa(line)
	for _, word := range words {
		name := strings.ToLower(path.Base(strings.ReplaceAll(word, `\`, "/")))
		name = strings.TrimSuffix(strings.TrimSuffix(name, path.Ext(name)), "64")
		isOneOf := func(names string) bool { return slices.Contains(strings.Fields(names), name) }
		switch {
		case isOneOf("vi vim nvim gvim mvim view nvi vis emacs emacsclient mg"),
			isOneOf("nano pico micro kak joe jed ne mcedit gedit bbedit editor sensible-editor"):
			return []string{"+" + number, file}
		case isOneOf("code code-insiders code-oss codium cursor windsurf"):
			return []string{"--goto", file + ":" + number}
		case isOneOf("hx helix subl sublime_text zed zeditor"):
			return []string{file + ":" + number}
		case isOneOf("idea goland pycharm clion webstorm phpstorm rubymine rider rustrover studio kate geany mate xed"):
			return []string{"--line", number, file}
		case isOneOf("notepad++"):
			return []string{"-n" + number, file}
		}
	}
	return []string{file}
}

func (e *editor) Run() error {
	if err := e.Cmd.Run(); err != nil {
		return fmt.Errorf("the editor %q failed: %w; $VISUAL or $EDITOR names it", e.setting, err)
	}
	return nil
}

func (e *editor) SetStdin(r io.Reader)  { e.Stdin = r }
func (e *editor) SetStdout(w io.Writer) { e.Stdout = w }
func (e *editor) SetStderr(w io.Writer) { e.Stderr = w }
