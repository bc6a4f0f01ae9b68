package cli

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
)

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
