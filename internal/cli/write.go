package cli

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// extensionOf returns "csv" for plan.CSV.
func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// checkOutFolder refuses a value of --out whose folder doesn't exist.
func checkOutFolder(path string) error {
	folder := filepath.Dir(path)
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return fmt.Errorf("--out: there is no folder %q", folder)
	}
	return nil
}

// save makes a file's content, puts it in place whole, and says so.
func (con *console) save(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	if err := replaceFile(path, content.Bytes()); err != nil {
		return fmt.Errorf("can't write %s: %w", path, err)
	}
	con.infof("Wrote %s.", path)
	return nil
}

// createFile writes a file that must not exist yet. If that fails, it leaves none behind.
func createFile(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, writeErr := file.Write(content)
	if err := errors.Join(writeErr, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

// replaceFile writes a draft beside the file and renames it, so that the file is either whole or as it was.
func replaceFile(path string, content []byte) error {
	draftPath := filepath.Join(filepath.Dir(path), ".fairmile-"+rand.Text())
	draft, err := os.OpenFile(draftPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, writeErr := draft.Write(content)
	err = errors.Join(writeErr, draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draftPath, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(draftPath))
	}
	return nil
}
