package seqcmd

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/internal/jsonout"
)

type sketchOptions struct {
	*options
	keep count
}

func sketchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sketch --keep N A",
		Short: "Shorten a stream and keep all its subsequences up to a length",
		Long: `Shorten a stream in one pass, and keep all its subsequences of up to N symbols.

Saved in either format, the sketch stands in for its input in "seq lcs --at-least", for lengths up to N.`,
		Example: "  kindred seq sketch --keep 100 genome.fa.gz > genome.sketch",
	}
	var o sketchOptions
	o.options = newOptions(cmd, o.run).withSymbols().withSketching("past it the command stops")
	cmd.Flags().Var(&o.keep, "keep", "the length up to which all subsequences are kept")
	return cmd
}

func (o *sketchOptions) run(args []string) (result, error) {
	if !o.given("keep") {
		return nil, errors.New("say with --keep N up to what length subsequences must be kept")
	}
	seqs, err := o.readSequences(args, arity{1, 1}, &sketching{keep: o.keep.value(), flag: "keep", mustShrink: true})
	if err != nil {
		return nil, err
	}
	return sketchResult{seqfile.NewSketch(&o.alphabet, seqs[0].symbols, o.keep.value(), seqs[0].inputLength)}, nil
}

type sketchResult struct {
	seqfile.Sketch
}

// writeText quotes the sequence, so that this form too can be read back without loss.
func (r sketchResult) writeText(p printer) {
	p.field("format", r.Format)
	p.field("version", r.Version)
	p.field("by", r.By)
	p.field("keep", r.Keep)
	p.field("input_length", r.InputLength)
	p.field("length", r.Length)
	p.out.WriteString("sequence: ")
	_ = jsonout.Write(p.out, r.Sequence) // Strings always encode, and p.out keeps a write error for its Flush.
}
