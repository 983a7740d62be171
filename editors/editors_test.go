package editors_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
)

// TestNeovim drives the Neovim on PATH, which on Debian is the oldest that the plugin supports.
func TestNeovim(t *testing.T) {
	testNeovim(t, program(t, "nvim"))
}

func TestCurrentNeovim(t *testing.T) {
	testNeovim(t, currentNeovim(t))
}

func testNeovim(t *testing.T, nvim string) {
	t.Helper()
	t.Run("editing", func(t *testing.T) { runNeovim(t, nvim, newDesk(t), "run.lua") })
	t.Run("review", func(t *testing.T) { runNeovim(t, nvim, reviewDesk(t), "review_test.lua") })
}

func runNeovim(t *testing.T, nvim string, d desk, script string) {
	t.Helper()
	d.env = append(d.env, "KINDRED_PLUGIN="+absolute(t, "nvim"))
	// The script quits by itself, so the last command is reached only if it did not load.
	d.run(t, nvim, "--headless", "--clean", "-n", "--cmd", "lua vim.opt.runtimepath:prepend(vim.env.KINDRED_PLUGIN)",
		"-c", "lua dofile(vim.env.KINDRED_PLUGIN .. '/test/"+script+"')", "-c", "cquit")
}

// currentNeovim returns a Neovim 0.12 or later: one that .ci/steps/tools installed, or the one on PATH.
func currentNeovim(t *testing.T) string {
	t.Helper()
	installed, _ := filepath.Glob(filepath.Join(toolsFolder(t), "nvim-*", "bin", "nvim")) // No match is dealt with below.
	for _, nvim := range append(installed, "nvim") {
		probe := exec.CommandContext(t.Context(), nvim, "--clean", "--headless", "-c", `if has("nvim-0.12") | quit | else | cquit | endif`)
		if probe.Run() == nil {
			return nvim
		}
	}
	missing(t, `Neovim 0.12 or later; run ".ci/run tools"`)
	return ""
}

func TestEmacs(t *testing.T) {
	emacs := program(t, "emacs")
	batch := []string{"--batch", "-f", "package-initialize"}
	if exec.CommandContext(t.Context(), emacs, append(batch, "-l", "eglot")...).Run() != nil {
		missing(t, "Eglot")
	}
	d := newDesk(t)
	// The package is installed as the manual says, and so compiled, with warnings as errors.
	strict := []string{"--eval", "(setq byte-compile-error-on-warn t)"}
	run(t, "..", d.env, emacs, slices.Concat(batch, strict, []string{"--eval", emacsInstallForm(t)})...)
	drive := func(t *testing.T, project, script string) {
		t.Helper()
		tests := []string{"-l", absolute(t, "emacs/test/"+script), "-f", "ert-run-tests-batch-and-exit"}
		run(t, project, d.env, emacs, slices.Concat(batch, tests)...)
	}
	t.Run("editing", func(t *testing.T) { drive(t, d.project, "kindred-test.el") })
	t.Run("review", func(t *testing.T) { drive(t, reviewDesk(t).project, "kindred-review-test.el") })
}

// emacsInstallForm returns the Lisp of the manual's command that installs the package.
func emacsInstallForm(t *testing.T) string {
	t.Helper()
	manual, err := os.ReadFile("../docs/editors.md")
	if err != nil {
		t.Fatal(err)
	}
	match := regexp.MustCompile(`emacs --batch -f package-initialize --eval '(.*)'`).FindSubmatch(manual)
	if match == nil {
		t.Fatal("the manual has no command that installs the Emacs package")
	}
	return string(match[1])
}

func TestVSCodeUnits(t *testing.T) {
	run(t, "vscode", nil, npm(t), "--silent", "test")
}

func TestVSCode(t *testing.T) {
	npm, editor := npm(t), codeServer(t)
	browser := program(t, "chromium", "chromium-browser", "google-chrome")
	vsix := filepath.Join(t.TempDir(), "kindred.vsix")
	run(t, "vscode", nil, npm, "--silent", "run", "package", "--", "--out", vsix)
	run(t, "vscode", nil, npm, "--silent", "run", "build:test")
	drive := func(t *testing.T, d desk, script string) {
		t.Helper()
		d.env = append(d.env, "KINDRED_VSIX="+vsix, "KINDRED_CODE_SERVER="+editor, "KINDRED_BROWSER="+browser)
		d.run(t, program(t, "node"), "--test-reporter=spec", absolute(t, "vscode/out/test/"+script))
	}
	t.Run("editing", func(t *testing.T) { drive(t, newDesk(t), "editor.test.js") })
	t.Run("review", func(t *testing.T) { drive(t, reviewDesk(t), "review.test.js") })
}

// npm returns the path of npm, once the extension's packages are installed.
func npm(t *testing.T) string {
	t.Helper()
	if _, err := os.Stat("vscode/node_modules"); err != nil {
		missing(t, `the extension's packages; run "npm ci" in editors/vscode`)
	}
	return program(t, "npm")
}

// codeServer returns the folder that install-code-server.sh filled.
func codeServer(t *testing.T) string {
	t.Helper()
	folder := os.Getenv("KINDRED_CODE_SERVER")
	if folder == "" {
		folder = filepath.Join(toolsFolder(t), "code-server")
	}
	if _, err := os.Stat(filepath.Join(folder, "node_modules", "code-server")); err != nil {
		missing(t, "code-server in "+folder+"; run editors/vscode/test/install-code-server.sh")
	}
	return absolute(t, folder)
}

// toolsFolder returns the folder that .ci/steps/tools installs to.
func toolsFolder(t *testing.T) string {
	t.Helper()
	cache, err := os.UserCacheDir()
	if err != nil {
		missing(t, "a cache folder: "+err.Error())
	}
	return filepath.Join(cache, "kindred")
}
