package web

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// developersWord matches a command, a flag, a variable of the environment, a path of the API, a setting's key or a JSON field.
var developersWord = regexp.MustCompile(
	`\bfairmile [a-z]|(^|[ (])--[a-z]|FAIRMILE_|/api/|\brouter\.[a-z]|(^| )[a-z]+(_[a-z]+)+([ .,;:]|$)`)

var sqlWord = regexp.MustCompile(`\b(SELECT|WHERE|INSERT|UPDATE|FROM|JOIN|AND|AS|ORDER|ANY)\b|[$@]\w`)

// behindPages are the folders whose errors and notes can reach a page. The readers of files have a test of their own.
var behindPages = []string{"alloc", "app/gate", "jobs", "model", "roads", "solve", "store", "uses", "web"}

// neverOnAPage are the folders, files and declarations within those whose texts no page shows, each with the reason.
var neverOnAPage = map[string]string{
	"app/gate/limits.go":          "settings are checked when the program starts",
	"jobs/schedule.go":            "settings are checked when the program starts",
	"model/fleet.go Validate":     "settings are checked when the program starts",
	"model/fleet.go validate":     "settings are checked when the program starts",
	"model/settings.go Validate":  "settings are checked when the program starts, and no page overrides these",
	"roads/config.go":             "settings are checked when the program starts",
	"roads/costing.go":            "settings are checked when the program starts",
	"web/web.go":                  "settings are checked when the program starts",
	"roads/roadstest/":            "only tests use it",
	"store/backup/":               "only commands use it",
	"store/localpg/":              "only commands use it",
	"store/migrate.go":            "only commands use it",
	"uses/adhoc/":                 "only a command and the API use it",
	"uses/planning/file.go":       "only a command and the API use it",
	"uses/planning/service.go":    "only the API uses it",
	"uses/study/":                 "only a command uses it",
	"uses/importing/prospects.go": "a page has its own way back from a doubt",
	"uses/intake/fardates.go":     "a page has its own way back from a doubt",
	"uses/intake/repeats.go":      "a page has its own way back from a doubt",
	"web/flagwords.go":            "it finds such words",
	"web/optionwords.go":          "it finds such words",
}

func isNeverOnAPage(place string) bool {
	for prefix := range neverOnAPage {
		if strings.HasPrefix(place, prefix) {
			return true
		}
	}
	return false
}

// A message that names a command, a flag, a key or a field must be the Commands of a model.Wording.
// Those of package roads are stored with failed routes as plain text, so withoutFlags must reword them instead.
func TestNoMessageForAPageNamesACommandOrASetting(t *testing.T) {
	read := 0
	for _, folder := range behindPages {
		err := filepath.WalkDir(filepath.Join("..", folder), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			for _, message := range messagesOf(file) {
				read++
				place := strings.TrimPrefix(filepath.ToSlash(path), "../") + " " + message.function
				if folder == "roads" {
					message.text = withoutFlags(message.text)
				}
				if developersWord.MatchString(message.text) && !isNeverOnAPage(place) {
					t.Errorf("%s: give this a model.Wording: %s", place, message.text)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if read < 500 {
		t.Errorf("only %d messages were found", read)
	}
}

func TestTheSearchForMessagesFindsWhatItShould(t *testing.T) {
	const code = `package p
		type T struct{ A int "json:\"a\" doc:\"See per_km now.\"" }
		func f() {
			fail("compute it with: fairmile run", "use --week", "raise max_tasks to 3", "set router.url", "nothing wrong here")
			fail(model.Wording{Commands: "use --week", Pages: "or --date"})
			query("SELECT per_km FROM cards")
		}`
	file, err := parser.ParseFile(token.NewFileSet(), "p.go", code, 0)
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, message := range messagesOf(file) {
		if developersWord.MatchString(message.text) {
			found = append(found, message.text)
		}
	}
	if want := []string{"compute it with: fairmile run", "use --week", "raise max_tasks to 3", "set router.url", "or --date"}; !slices.Equal(found, want) {
		t.Errorf("found %q", found)
	}
}

// message is a text of several words in the code, with the function that has it.
type message struct{ function, text string }

// messagesOf lists a file's messages. It leaves out SQL, the tags of fields, and what is worded for commands.
func messagesOf(file *ast.File) (messages []message) {
	for _, declaration := range file.Decls {
		var function string
		if f, ok := declaration.(*ast.FuncDecl); ok {
			function = f.Name.Name
		}
		ast.Inspect(declaration, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.Field:
				return false
			case *ast.KeyValueExpr:
				key, ok := node.Key.(*ast.Ident)
				return !ok || key.Name != "Commands"
			case *ast.BasicLit:
				text, err := strconv.Unquote(node.Value)
				isSQL := node.Value[0] == '`' || sqlWord.MatchString(text)
				if err == nil && strings.Contains(text, " ") && !isSQL {
					messages = append(messages, message{function, text})
				}
			}
			return true
		})
	}
	return messages
}

func TestNoTemplateNamesACommandOrASetting(t *testing.T) {
	markup := regexp.MustCompile(`(?s)\{\{.*?\}\}|<[^>]*>`)
	// The first is what a browser needs before it has a page of its own, and the second is for admins.
	mayNameCommands := []string{"templates/sign-in.html", "templates/tokens.html"}
	err := fs.WalkDir(templateFiles, "templates", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || slices.Contains(mayNameCommands, path) {
			return err
		}
		page, err := templateFiles.ReadFile(path)
		if word := developersWord.Find(markup.ReplaceAll(page, []byte(" "))); word != nil {
			t.Errorf("%s says %q", path, word)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestStoredFailuresAreWordedForPages(t *testing.T) {
	for stored, want := range map[string]string{
		"the route needs a road server; set router.engine and router.url":   "the route needs a road server; ask whoever runs Fairmile to check its road server",
		"is far from a road. If it is right, raise router.max_snap_metres":  "is far from a road. If it is right, ask whoever runs Fairmile to allow a greater distance",
		"so it has no cost; to see why: fairmile runs list":                 "so it has no cost",
		"check the password or key in its address; check router.url, twice": "check the password or key in its address; ask whoever runs Fairmile to check its road server",
	} {
		if got := withoutFlags(stored); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAListsProblemsOfferNoOptionThatItsPageLacks(t *testing.T) {
	for problem, want := range map[string]string{
		"no column has the location; name one with --column location=HEADER": "no column has the location",
		"1,200 may be either; correct it, or use --decimal":                  "1,200 may be either; correct it",
		"two sheets have lists; --sheet chooses\nrow 2: wrong; mend it":      "two sheets have lists\nrow 2: wrong; mend it",
	} {
		if got := withoutOptions(problem); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
