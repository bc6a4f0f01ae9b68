package backup

import (
	"os"
	"path/filepath"
	"testing"
)

func TestANameTakenDuringTheDumpIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	draft := filepath.Join(dir, "draft")
	taken := filepath.Join(dir, "taken")
	for _, path := range []string{draft, taken} {
		if err := os.WriteFile(path, []byte(path), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	err := publish(draft, taken)
	if kept, _ := os.ReadFile(taken); err == nil || string(kept) != taken {
		t.Errorf("got %v, and the file holds %q", err, kept)
	}
}
