-- What the service needs to run: tokens, the schedule and the caches.

-- +goose Up

CREATE TABLE tokens (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name       text NOT NULL CHECK (name <> ''),
    sha256     bytea NOT NULL UNIQUE,
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    revoked_at timestamptz
);

-- One row, shared by all servers, so that a tick is neither missed nor run twice.
CREATE TABLE schedule (
    only_row  boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    next_due  timestamptz NOT NULL,
    last_tick timestamptz
);

-- Coalition costs packed in blocks, and whole games' results. Keys are digests of
-- content, so nothing here goes stale, and deleting any of it only costs time.
CREATE TABLE coalition_cache (
    key       bytea PRIMARY KEY,
    -- The game's stops, by which an overlapping route finds a block. Null for results.
    locations text[],
    data      bytea NOT NULL,
    used_at   timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON coalition_cache USING gin (locations) WHERE locations IS NOT NULL;
-- Packed numbers don't compress.
ALTER TABLE coalition_cache ALTER data SET STORAGE EXTERNAL;
