// Package refdata finds the reference routes and answers that tests read in
// place. Their terms vary, so none of them is kept in the repository.
package refdata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the path of a reference file such as "tsplib/gr17.tsp". The
// folder is FAIRMILE_REFERENCE_DATA, or else shared/data beside the checkout.
// Without it the test is skipped, or fails under CI=true.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("FAIRMILE_REFERENCE_DATA")
	if dir == "" {
		dir = filepath.Join(ModuleRoot(tb), "..", "shared", "data")
	}
	if _, err := os.Stat(dir); err != nil {
		Unavailable(tb, "reference data", err)
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

// Read returns the contents of the reference file that Path finds.
func Read(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// Unavailable skips a test that lacks something from outside the repository.
// Under CI=true it fails instead, so that CI can't pass by skipping.
func Unavailable(tb testing.TB, what string, cause error) {
	tb.Helper()
	if os.Getenv("CI") == "true" {
		tb.Fatalf("CI requires %s: %v", what, cause)
	}
	tb.Skipf("no %s: %v", what, cause)
}

// ModuleRoot is the folder that holds go.mod.
func ModuleRoot(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Fatal("no go.mod above the test's folder")
		}
		dir = parent
	}
}
