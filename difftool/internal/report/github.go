package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

// What would end a workflow command's message, or one of its properties.
var (
	commandEscapes  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	propertyEscapes = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// writeGitHub writes the workflow commands that GitHub Actions turns into annotations.
func writeGitHub(w io.Writer, alerts []alert) error {
	var out []byte
	for _, a := range alerts {
		command := "notice"
		if a.isWarning {
			command = "warning"
		}
		out = fmt.Appendf(out, "::%s file=%s,line=%d,endLine=%d,title=%s::%s\n", command,
			text.Visible(propertyEscapes.Replace(a.at.Path)),
			a.at.Line+1, lastLine(a.at), rules[a.rule].title, commandEscapes.Replace(a.plainMessage()))
	}
	_, err := w.Write(out)
	return err
}
