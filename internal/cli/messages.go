package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/uses/intake"
)

// infof writes a line for the person, on stderr.
func (con *console) infof(format string, args ...any) {
	fmt.Fprintln(con.stderr, tabular.Printable(fmt.Sprintf(format, args...)))
}

// announcef is infof for a service, whose stderr must be all JSON if its log is.
func (con *console) announcef(format string, args ...any) {
	if con.Config.LogFormat != "json" {
		con.infof(format, args...)
		return
	}
	con.Log.Info(fmt.Sprintf(format, args...))
}

// notef is infof for a caveat about the figures.
func (con *console) notef(format string, args ...any) { con.infof("note: "+format, args...) }

func (con *console) printNotes(notes []string) {
	for _, note := range notes {
		con.notef("%s", note)
	}
}

// printNotices prints, as notes, the problems that didn't stop a file from being read.
func (con *console) printNotices(notices []model.Problem) {
	for _, notice := range notices {
		con.notef("%s", notice)
	}
}

// maxWarnings keeps a long history or list from burying its own figures.
const maxWarnings = 12

// printWarnings tells the person what looks wrong about the routes behind some figures.
func (con *console) printWarnings(warnings []string) {
	shown := min(len(warnings), maxWarnings)
	for _, warning := range warnings[:shown] {
		con.infof("warning: %s", warning)
	}
	if rest := len(warnings) - shown; rest > 0 {
		con.infof("warning: And %d more; --format json has them.", rest)
	}
}

// printReview says what was understood of a file, then its notices, and last what looks wrong.
func (con *console) printReview(review intake.Review, notices []model.Problem) {
	if review.Understood != nil {
		for _, sentence := range review.Understood.Sentences {
			con.infof("%s", sentence)
		}
	}
	con.printNotices(notices)
	con.printWarnings(review.BesideNotices)
}

func printError(stderr io.Writer, err error) {
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	for line := range strings.Lines(err.Error()) {
		line = strings.TrimSuffix(line, "\n")
		fmt.Fprintln(stderr, "fairmile:", tabular.Printable(line))
	}
}
