//go:build release

package main

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/cli"
)

// documents returns what every archive holds beside the programs.
func (r release) documents() ([]file, error) {
	return collect(0o644, func(folder string) error {
		readme, err := os.ReadFile(filepath.Join(r.root, "README.md"))
		if err != nil {
			return err
		}
		return errors.Join(
			os.WriteFile(filepath.Join(folder, "README.md"), readme, 0o644),
			os.CopyFS(filepath.Join(folder, "docs"), os.DirFS(filepath.Join(r.root, "docs"))),
			os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(r.root, "examples"))),
			writeCompletions(filepath.Join(folder, "completions")),
			r.writeManPages(filepath.Join(folder, "man")))
	})
}

func writeCompletions(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	root := cli.Root()
	return errors.Join(
		root.GenBashCompletionFileV2(filepath.Join(folder, "kindred.bash"), true),
		root.GenZshCompletionFile(filepath.Join(folder, "_kindred")),
		root.GenFishCompletionFile(filepath.Join(folder, "kindred.fish"), true),
		root.GenPowerShellCompletionFileWithDesc(filepath.Join(folder, "kindred.ps1")))
}

func (r release) writeManPages(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for _, root := range []*cobra.Command{cli.Root(), serverPage()} {
		root.DisableAutoGenTag = true
		toMarkdown(root)
		source := "Kindred " + r.version
		header := doc.GenManHeader{Section: "1", Date: &r.date, Source: source, Manual: "Kindred Manual"}
		if err := doc.GenManTree(root, &header, folder); err != nil {
			return err
		}
	}
	return nil
}

// quote keeps text as it is on its way through cobra/doc, which reads it as Markdown.
func quote(text string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "<", `\<`, "[", `\[`).Replace(text)
}

// toMarkdown rewrites the help of a command and those under it. It lists the options itself, as --help does, since
// cobra/doc would leave out what values they take.
func toMarkdown(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		toMarkdown(sub)
	}
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	_, operands, _ := strings.Cut(strings.TrimPrefix(cmd.UseLine(), cmd.CommandPath()), " ")
	cmd.Use, cmd.DisableFlagsInUseLine = cmd.Name()+" "+quote(operands), true

	cmd.Long = quoteProse(cmp.Or(cmd.Long, cmd.Short+".")) + "\n\n# OPTIONS\n"
	for line := range strings.Lines(cmd.LocalFlags().FlagUsages() + cmd.InheritedFlags().FlagUsages()) {
		flag, usage, _ := strings.Cut(strings.TrimSpace(line), "  ")
		cmd.Long += "\n**" + quote(flag) + "**\n: " + quote(strings.TrimSpace(usage)) + "\n"
	}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = true })
}

// quoteProse turns indented lines into code blocks, which keep their layout, and quotes the others.
func quoteProse(text string) string {
	var out strings.Builder
	inCode := false
	for line := range strings.Lines(text) {
		indented := strings.HasPrefix(line, "  ")
		if indented != inCode {
			out.WriteString("\n")
		}
		inCode = indented
		if inCode {
			out.WriteString("    " + line)
		} else {
			out.WriteString(quote(line))
		}
	}
	return out.String()
}

// serverPage describes kindred-lsp, which has too few flags to be a cobra program itself.
func serverPage() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "kindred-lsp",
		Short: "Tell an editor of near-copies, missed twins and the live diff",
		Long: `Kindred's language server. An editor starts it, and speaks LSP 3.17 to it on standard input and output.
It logs to standard error, and reads the same settings as kindred(1).

Set KINDRED_POLL to an interval, such as 2s, to poll the disk instead of watching it.

docs/editors.md tells how to set up each editor, and docs/protocol.md what the server offers.`,
	}
	cmd.Flags().Bool("stdio", false, "no effect: there is no other transport")
	cmd.Flags().Bool("version", false, "print the version")
	return cmd
}
