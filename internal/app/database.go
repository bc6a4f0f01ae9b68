package app

import (
	"context"
	"errors"
	"path/filepath"

	"fairmile/internal/jobs"
	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
)

// Open connects to the database and brings its schema up to date.
func (a *App) Open(ctx context.Context) (store.Migration, error) {
	if err := a.Connect(ctx); err != nil {
		return store.Migration{}, err
	}
	return a.DB.Migrate(ctx)
}

// Connect reaches the database as it is, and starts the private one if need be.
func (a *App) Connect(ctx context.Context) error {
	if a.DB != nil {
		return nil
	}
	url, err := a.databaseURL(ctx)
	if err != nil {
		return err
	}
	db, err := store.Open(ctx, url)
	if err != nil {
		return err
	}
	a.DB = db
	a.queue, err = jobs.NewQueue(db, a.Log)
	return err
}

// Close lets go of the database.
func (a *App) Close() error {
	if a.DB != nil {
		a.DB.Close()
	}
	if a.cluster != nil {
		return a.cluster.Close()
	}
	return nil
}

// ClusterDir is where the private cluster is, if that is the database. The demo has one
// to itself, whatever is configured, so that its data can never mix with a user's own.
func (a *App) ClusterDir() (dir string, private bool) {
	if a.Demo {
		return filepath.Join(a.Config.DataDir, "demo"), true
	}
	return filepath.Join(a.Config.DataDir, "postgres"), a.Config.DatabaseURL == ""
}

func (a *App) databaseURL(ctx context.Context) (string, error) {
	dir, private := a.ClusterDir()
	if !private {
		return a.Config.DatabaseURL, nil
	}
	if a.Config.DataDir == "" {
		return "", errors.New("there is no home folder to keep the database in; set FAIRMILE_DATA_DIR or DATABASE_URL")
	}
	cluster, err := localpg.Start(ctx, dir, a.Log)
	if err != nil {
		return "", err
	}
	a.cluster = cluster
	return cluster.URL("postgres"), nil
}
