package diffcmd

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/gitargs"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/twins"
)

// A reviewJob is one run of "kindred review".
type reviewJob struct {
	gitJob
	target review.Target
	wanted func(path string) bool // By the paths and --include.
	review *review.Review
	// plainPaths are the paths, unless git might match one otherwise than wanted does.
	plainPaths []string

	all, mark, unmark, notes, list bool
	places, paragraphs             []string // Of a note.
	resolve, forget                []string
}

// Review returns the command that shows what is left to read of a branch.
func Review() *cobra.Command {
	f, r := new(flags), new(reviewJob)
	cmd := &cobra.Command{
		Use:   "review [flags] [BASE | BASE...TIP] [-- PATH...]",
		Short: "Read a branch once: mark what is read, come back to what is new, and leave notes",
		Long: `Show what is left to read of a branch: from where it left BASE, by default the default branch, to the
work tree with its untracked files, or to TIP. On the default branch, it is what is not committed.

A terminal gets the viewer, in which r marks a change as read, c makes a note and ? lists the keys. Marks and notes last
across commits and rebases. They are kept in the repository's git folder, and no plain push sends them.

The exit status is 0 if nothing is left to read, 1 if something is, and 2 in case of trouble.`,
		Example: `  kindred review
  kindred review main...origin/topic
  kindred review --since @{1}
  kindred review --mark -- docs
  kindred review --note cart.go:12-14 -m 'Why round here?'
  kindred review --notes`,
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.BoolVar(&r.mark, "mark", false, "mark all that is shown as read, or the paths")
	set.BoolVar(&r.unmark, "unmark", false, "mark all as unread, or the paths")
	set.BoolVar(&r.all, "all", false, "also show what was read; with --notes, the resolved ones")
	set.StringVar(&r.target.Since, "since", "", "show what is new since the branch was at `REV`, whatever is marked")
	set.StringArrayVar(&r.places, "note", nil, "make a note on `PATH:LINE[-LINE]`")
	set.StringArrayVarP(&r.paragraphs, "message", "m", nil, "the `TEXT` of the note; given again, its next paragraph")
	set.BoolVar(&r.notes, "notes", false, "print the notes as Markdown, or as JSON")
	set.StringArrayVar(&r.resolve, "resolve", nil, "close the note with that `ID`")
	set.BoolVar(&r.list, "list", false, "list the stored reviews")
	set.StringArrayVar(&r.forget, "forget", nil, "delete the marks and notes of `BRANCH`")
	f.add(set)
	r.addFindings(f, set)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		task, err := r.chooseTask(set, args)
		if err != nil {
			return err
		}
		isView := f.format == "" || f.format == formatAuto || f.format == formatInline || f.format == formatSide
		if task == "" && isView && !set.Changed("browse") && !f.stat && !f.brief && !f.console.NoPager {
			f.browse = viewer.HasScreen() && viewer.CheckTerminal() == nil
		}
		r.args = new(gitargs.Arguments)
		if err := r.open(f, set); err != nil {
			return err
		}
		if err := r.takeOperands(args, cmd.ArgsLenAtDash()); err != nil {
			return err
		}
		return r.run(task)
	}
	return cmd
}

// tasks has the flags that do something other than show the change, each with the others that go with it.
var tasks = map[string]string{
	"mark": "all hide ignore-comments include exclude no-renames max-file-size ignore-matching-lines " +
		"ignore-all-space ignore-space-change ignore-blank-lines ignore-space-at-eol ignore-case strip-trailing-cr",
	"unmark":  "include exclude",
	"note":    "message format",
	"notes":   "all format include exclude no-pager",
	"resolve": "",
	"list":    "format",
	"forget":  "",
}

// chooseTask returns the one task that the flags ask for, or "". It refuses a flag that would have no effect on that.
func (r *reviewJob) chooseTask(set *pflag.FlagSet, args []string) (task string, err error) {
	var given []string
	set.Visit(func(flag *pflag.Flag) {
		_, isTask := tasks[flag.Name]
		if isTask && flag.Value.String() != "false" && task == "" {
			task = flag.Name
		} else if flag.Value.String() != "false" {
			given = append(given, flag.Name)
		}
	})
	for _, name := range given {
		isHarmless := name == "color" || name == "no-color" || name == "no-pager" || name == "no-drift"
		if task != "" && !isHarmless && !slices.Contains(strings.Fields(tasks[task]), name) {
			return "", fmt.Errorf("--%s does not go with --%s", name, task)
		}
	}
	switch {
	case set.Changed("message") != (task == "note"):
		return "", errors.New("a note takes both --note PATH:LINE and -m TEXT")
	case len(r.places) > 1:
		return "", errors.New("--note takes one place; run kindred review once for each note")
	case set.Changed("since") && (r.all || r.target.Since == ""):
		return "", errors.New("--since takes a revision, and does not go with --all")
	case len(args) > 0 && (task == "list" || task == "forget"):
		return "", fmt.Errorf("--%s takes no base and no paths", task)
	}
	return task, nil
}

// takeOperands reads the base and the paths. As in git, an operand that names a file and no revision is a path.
func (r *reviewJob) takeOperands(args []string, dash int) (err error) {
	operands, paths := args, []string(nil)
	if dash >= 0 {
		operands, paths = args[:dash], args[dash:]
	}
	for len(operands) > 0 && dash < 0 {
		last := operands[len(operands)-1]
		_, noFile := os.Lstat(last)
		if _, noCommit := r.repo.CommitID(last); noFile != nil || noCommit == nil {
			break
		}
		operands, paths = operands[:len(operands)-1], append(paths, last)
	}
	if len(operands) > 1 {
		return errors.New(`review takes one BASE or BASE...TIP; paths follow "--"`)
	}
	if len(operands) == 1 {
		since := r.target.Since
		r.target = review.ParseTarget(operands[0])
		r.target.Since = since
	}
	matches, err := r.matcherOf(paths)
	chosen := r.options
	r.wanted = func(path string) bool { return path != "" && matches(path) && chosen.Selects(path) }
	if !strings.ContainsAny(strings.Join(paths, ""), `:*?[\`) {
		r.plainPaths = paths
	}
	r.hasPaths = len(paths)+len(r.include) > 0
	r.options.Include, r.options.Exclude = nil, nil
	r.options.Languages, r.relative = r.settings.LanguagesFrom(r.repo.Root), ""
	r.policy.InReadingOrder = true
	return err
}

func (r *reviewJob) run(task string) error {
	switch task {
	case "list":
		return r.listReviews()
	case "forget":
		return r.forgetReviews()
	case "mark", "unmark":
		r.options.Only = r.wanted
	case "resolve":
		r.options.Only = func(string) bool { return false }
	}
	if r.browse {
		return r.browseReview()
	}
	if err := r.openReview(); err != nil {
		return err
	}
	switch task {
	case "mark":
		return r.markShown()
	case "unmark":
		return r.unmarkPaths()
	case "note":
		return r.addNote()
	case "notes":
		return r.printNotes()
	case "resolve":
		return r.resolveNotes()
	}
	return r.showLeft()
}

func (r *reviewJob) openReview() (err error) {
	var pathspecs []string
	if r.options.Only != nil {
		pathspecs = r.plainPaths
	}
	if r.review, err = review.Open(r.repo, r.target, r.options, pathspecs...); err == nil {
		r.args = &gitargs.Arguments{Operands: r.review.Arguments()[:len(r.review.Arguments())-1], Paths: []string{"--"}}
	}
	return err
}

// pairs returns what is to be shown, and sets the other files aside.
func (r *reviewJob) pairs() (shown []change.Pair, err error) {
	from := r.review.Left
	if r.all {
		from = r.review.Whole
	}
	return r.narrow(from)
}

func (r *reviewJob) narrow(pairs []change.Pair) (shown []change.Pair, err error) {
	var others []change.Pair
	for _, p := range pairs {
		if r.wanted(p.Name()) || r.wanted(p.Old.Name) {
			shown = append(shown, p)
		} else if r.hasPaths && len(others) < mostAside {
			others = append(others, p)
		}
	}
	r.aside = setAside(others)
	_, err = change.ApplyAttributes(r.repo, shown, r.options, r.convertsText())
	return shown, err
}

// progress returns the files that are wholly read, and counts the others, and all.
func (r *reviewJob) progress() (read []string, left, total int) {
	read = slices.DeleteFunc(r.review.Read(), func(path string) bool { return !r.wanted(path) })
	for _, p := range r.review.Left {
		if r.wanted(p.Name()) || r.wanted(p.Old.Name) {
			left++
		}
	}
	return read, left, left + len(read)
}

// sentence says which base was taken, and how much is left.
func (r *reviewJob) sentence() string {
	_, left, total := r.progress()
	sentence := r.review.Sentence
	switch {
	case total == 0:
		sentence += " Nothing has changed."
	case r.target.Since != "":
		sentence += fmt.Sprintf(" Since %s, %d of %s changed.", r.target.Since, left, text.Plural(total, "file"))
	case left == 0 && !r.all:
		sentence += " All is read; --all shows it again."
	case left < total:
		sentence += fmt.Sprintf(" Left to read: %d of %s.", left, text.Plural(total, "file"))
	}
	if count := r.review.OpenNotes(); count > 0 && r.chosenFormat() != formatHTML { // A page has them.
		sentence += " " + text.Plural(count, "note") + ", which --notes prints."
	}
	return text.Visible(sentence)
}

// reviewJSON is what a review adds to the JSON of a diff.
type reviewJSON struct {
	Branch string        `json:"branch,omitzero"`
	Base   string        `json:"base,omitzero"`
	Read   []string      `json:"read,omitzero"`
	Notes  []review.Note `json:"notes,omitzero"`
}

func (r *reviewJob) showLeft() error {
	pairs, err := r.pairs()
	if err != nil {
		return err
	}
	r.reviewed.Branch, r.reviewed.Base = r.review.Branch, r.review.Base
	r.reviewed.Read, _, _ = r.progress()
	if r.chosenFormat() != formatJSON {
		r.preface = r.sentence()
	}
	if r.chosenFormat() == formatHTML {
		notes, err := r.review.Notes(r.all)
		if err != nil {
			return err
		}
		r.reviewed.Notes = slices.DeleteFunc(notes, func(n review.Note) bool { return !r.wanted(n.Path) })
		if !r.all && r.target.Since == "" {
			r.noteBegun(pairs)
		}
	}
	r.title = r.review.Sentence
	if len(pairs) > 0 || len(r.review.Whole) == 0 || !r.searches() {
		status := r.showWithFindings(pairs)
		return cmp.Or(status, r.tellLosses(pairs))
	}
	if r.chosenFormat() == formatJSON { // A script gets the same keys when all is read.
		r.findFacts = r.findBehind
		return r.showWithDrift(r.repo, r.args.ForGit(), pairs)
	}
	return cmp.Or(r.show(pairs), r.warnOfDeclared())
}

// tellLosses says beside a patch what that cannot: an edit that a rebase dropped is still left to read.
func (r *reviewJob) tellLosses(pairs []change.Pair) (status error) {
	if r.chosenFormat() != formatPatch || r.stat {
		return nil
	}
	for i := range pairs {
		if p := &pairs[i]; review.TellsOfLoss(p) {
			exit.Report(errors.New(p.Name() + ": " + p.Note))
			status = exit.ErrFound
		}
	}
	return status
}

// noteBegun is for the reader of a page, who may not be the one who made the marks.
func (r *reviewJob) noteBegun(pairs []change.Pair) {
	for i := range pairs {
		if p := &pairs[i]; p.Note == "" && !p.IsConverted && r.review.IsBegun(p) {
			p.Note = "partly read: the changes that were read count as unchanged here, and are in the old side"
		}
	}
}

// warnOfDeclared is for a review that is all read. Guesses go with the code that they are about, but a declared twin
// that is missed must not pass for signed off.
func (r *reviewJob) warnOfDeclared() error {
	result, err := twins.FindDeclared(r.repo, r.args.ForGit(), r.settings)
	missed := report.DriftsOf(result, false)
	if err != nil || missed.Len() == 0 {
		return err
	}
	if r.root = r.repo.Root; !r.drawsView() {
		return report.Write(os.Stderr, missed, report.Text, r.findingsLook(style.Palette{}))
	}
	return report.Write(os.Stdout, missed, report.Text, r.findingsLook(r.screen.Palette()))
}
