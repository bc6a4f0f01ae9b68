-- +goose Up

-- A saved what-if. It names no week, so that it can be run on any.
CREATE TABLE scenarios (
    name     text COLLATE "C" PRIMARY KEY CHECK (name <> ''),
    changes  jsonb NOT NULL,
    saved_by text NOT NULL,
    saved_at timestamptz NOT NULL DEFAULT now()
);
