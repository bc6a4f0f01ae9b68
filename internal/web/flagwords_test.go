package web

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestWithoutFlags(t *testing.T) {
	for message, want := range map[string]string{
		"name another with --column route=HEADER":   "name another with the column choice “Route”",
		"--column seq= leaves that to the rows":     "the column choice “Driving order” at “(leave out)” leaves that to the rows",
		"try --column lat=Y --column lon=X":         "try the column choice “Latitude” at “Y” and the column choice “Longitude” at “X”",
		"if they are metres, use --distance-unit m": "if they are metres, use the import setting “Distance unit” at “Metres”",
		"--sheet chooses another":                   "the import setting “Sheet” chooses another",
		"and --date says 2026-12-14":                "and the import setting “Day” says 2026-12-14",
		"--date 2026-12-14 is in week 2026-W51":     "the import setting “Day” (2026-12-14) is in week 2026-W51",
		"give one with --distances":                 "give one with the upload field “Distance table”",
		`"a \" --depot" is no id; use --depot`:      `"a \" --depot" is no id; use the import setting “Depot”`,
		"week--depot.csv row 2: see --unknown":      "week--depot.csv row 2: see --unknown",

		"no rate card covers 2026-12-14; add one with: fairmile rates set --from 2026-12-14": "no rate card covers 2026-12-14; add one on the Rates page",
	} {
		if got := withoutFlags(message); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

// A message that a reader gets later is held to this too.
func TestNoMessageOfTheReadersKeepsAFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^|[ (])--[a-z]`)
	withFlags := 0
	err := filepath.WalkDir("../ingest", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		for _, text := range stringLiterals(t, path) {
			if flag.MatchString(text) {
				withFlags++
			}
			if reworded := withoutFlags(strings.ReplaceAll(text, "%s=", "route=")); flag.MatchString(reworded) || strings.Contains(reworded, "HEADER") {
				t.Errorf("%s: %s", path, reworded)
			}
		}
		return nil
	})
	if err != nil || withFlags < 50 {
		t.Errorf("found %d texts with flags: %v", withFlags, err)
	}
}

func stringLiterals(t *testing.T, path string) (texts []string) {
	t.Helper()
	code, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile(path, -1, len(code)), code, nil, 0)
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		if text, err := strconv.Unquote(literal); kind == token.STRING && err == nil {
			texts = append(texts, text)
		}
	}
	return texts
}
