package model_test

import (
	"errors"
	"fmt"
	"testing"

	"fairmile/internal/model"
)

func TestAnErrorIsWordedForEachReaderHoweverItIsWrapped(t *testing.T) {
	remedy := model.Wording{Commands: "use --all", Pages: "tick All"}
	cause := model.Errorf(model.ErrConflict, "%q is 100%% out; %s", "use --all", remedy)
	const forCommands = `"use --all" is 100% out; use --all`
	const forPages = `"use --all" is 100% out; tick All`

	for frame, err := range map[string]error{
		"%s":        cause,
		"first: %s": fmt.Errorf("first: %w", cause),
		"by v: %s":  model.Errorf(model.ErrConflict, "by v: %v", cause),
		"by w: %s":  model.Errorf(model.ErrInvalid, "by w: %w", cause),
		"other\n%s": errors.Join(errors.New("other"), cause),
	} {
		if got, want := err.Error(), fmt.Sprintf(frame, forCommands); got != want || !errors.Is(err, model.ErrConflict) {
			t.Errorf("for commands: got %q, want %q", got, want)
		}
		if got, want := model.ForPages(err), fmt.Sprintf(frame, forPages); got != want {
			t.Errorf("for pages: got %q, want %q", got, want)
		}
	}
}
