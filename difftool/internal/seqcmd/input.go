package seqcmd

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/internal/text"
)

// errEnough ends the reading of a file whose chosen record is complete.
var errEnough = errors.New("the record has been read")

// An operand is a file or a text, with the record or column that is wanted from it, if any.
type operand struct {
	value, pick string
}

// operands pairs the arguments with the picks. One pick serves all arguments, and one argument all picks.
func (o *options) operands(args []string) ([]operand, error) {
	if len(args) == 1 && len(o.picks) > 1 {
		args = slices.Repeat(args, len(o.picks))
	}
	if len(o.picks) > 1 && len(o.picks) != len(args) {
		return nil, fmt.Errorf("give --%s once, or once for each of the %d operands", o.pickFlag, len(args))
	}
	operands := make([]operand, len(args))
	for i, arg := range args {
		operands[i].value = arg
		if len(o.picks) > 0 {
			operands[i].pick = o.picks[i%len(o.picks)]
		}
	}
	return operands, nil
}

// open passes a file, decoded, to read, and names it in any error.
func (o *options) open(path string, read func(*bufio.Reader) error) error {
	name, source := path, o.cmd.InOrStdin()
	if path == "-" {
		if o.usedStdin {
			return errors.New("standard input can be read only once")
		}
		name, o.usedStdin = "standard input", true
	} else {
		file, err := os.Open(path)
		if err != nil {
			return o.about(name, err)
		}
		defer func() { _ = file.Close() }() // Nothing was written.
		source = file
	}
	decoded, err := seqfile.Decode(source)
	if err != nil {
		return o.about(name, err)
	}
	if _, err = decoded.Peek(1); errors.Is(err, io.EOF) {
		o.cmd.PrintErrf("kindred: warning: %s is empty\n", text.Visible(name))
	} else if err != nil {
		return o.about(name, err)
	}
	return o.about(name, read(decoded))
}

// readWhole passes the whole text of a file to parse.
func (o *options) readWhole(path string, parse func([]byte) error) error {
	return o.open(path, func(r *bufio.Reader) error {
		data, err := seqfile.ReadAll(r, o.maxLength.limit())
		if err != nil {
			return err
		}
		return parse(data)
	})
}

// tableOptions returns the options for reading the table with some name.
func (o *options) tableOptions(name string) seqfile.Options {
	return seqfile.Options{Decimal: seqfile.Decimal(o.decimal), Warn: func(doubt error) {
		o.cmd.PrintErrf("kindred: warning: %v\n", o.about(name, doubt))
	}}
}

// about turns an error from reading an input into a message for the user.
func (o *options) about(name string, err error) error {
	var pathError *fs.PathError
	switch {
	case err == nil:
		return nil
	case errors.Is(err, seqfile.ErrTooLong):
		err = fmt.Errorf("it takes more than the limit of %d symbols in memory; raise --max-length", o.maxLength)
	case errors.Is(err, fs.ErrNotExist) && slices.Contains(o.cmd.Flags().Args(), name):
		err = errors.New("no such file; to give the sequence itself, use --text")
	case errors.As(err, &pathError):
		err = pathError.Err
	}
	return fmt.Errorf("%s: %w", text.Visible(name), err)
}

func textName(index int) string { return fmt.Sprintf("operand %d", index+1) }

// A picker decides which records of a file to take.
type picker struct {
	wanted      string
	seen, taken int
}

// take reports whether the next record is wanted, or returns errEnough.
func (p *picker) take(name string) (bool, error) {
	if p.wanted != "" && p.taken > 0 {
		return false, errEnough
	}
	p.seen++
	if p.wanted != "" && p.wanted != name && p.wanted != strconv.Itoa(p.seen) {
		return false, nil
	}
	p.taken++
	return true, nil
}

// finish returns what remains to be said of a reading that ended with err.
func (p *picker) finish(err error) error {
	switch {
	case errors.Is(err, errEnough):
		return nil
	case err == nil && p.taken == 0:
		return fmt.Errorf("none of its %d records has the name or number %q", p.seen, p.wanted)
	}
	return err
}

// An arity is how many sequences a command takes. A most of 0 allows any number.
type arity struct {
	least, most int
}

// admit checks that there is room for a sequence after the given number of others.
func (a arity) admit(others int) error {
	if a.most > 0 && others >= a.most {
		const wrongCount = "this makes %d sequences, and the command takes %d; " +
			"choose from a file's records with --record"
		return fmt.Errorf(wrongCount, others+1, a.most)
	}
	return nil
}

func (a arity) check(sequences int) error {
	if sequences < a.least {
		return fmt.Errorf("the command needs %d sequences, and got %d", a.least, sequences)
	}
	return nil
}
