-- Uploads that wait are bounded for each principal, so each names its own.

-- +goose Up

-- Those that waited before this have no owner, and are gone within a day.
ALTER TABLE uploads ADD created_by text NOT NULL DEFAULT '';
