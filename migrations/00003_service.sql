-- What the service needs to run: tokens, the schedule, the cache, tasks and road servers' answers.

-- +goose Up

CREATE DOMAIN role AS text CHECK (VALUE IN ('viewer', 'analyst', 'admin'));

CREATE TABLE tokens (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name       text NOT NULL CHECK (name <> ''),
    role       role NOT NULL,
    sha256     bytea NOT NULL UNIQUE,
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    expires_at timestamptz, -- null for never
    revoked_by text,
    revoked_at timestamptz,
    CHECK ((revoked_by IS NULL) = (revoked_at IS NULL))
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
-- A route finds a block if it has either of the block's first two locations.
CREATE INDEX ON coalition_cache ((locations[1])) WHERE locations IS NOT NULL;
CREATE INDEX ON coalition_cache ((locations[2])) WHERE locations IS NOT NULL;
-- Packed numbers don't compress.
ALTER TABLE coalition_cache ALTER data SET STORAGE EXTERNAL, ALTER locations SET STATISTICS 0;

-- A request that takes too long to wait for. Its result is kept for a while, to be fetched.
CREATE TABLE tasks (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind       text NOT NULL,
    request    jsonb NOT NULL,
    status     text NOT NULL DEFAULT 'running' CHECK (status IN ('running', 'finished', 'failed', 'cancelled')),
    done       integer NOT NULL DEFAULT 0,
    total      integer NOT NULL DEFAULT 0,
    result     json,
    failure    text NOT NULL DEFAULT '',
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    ended_at   timestamptz
);

-- A road server's answers, so that nothing is asked twice and an old run can be computed again.
CREATE TABLE road_legs (
    router   text COLLATE "C" NOT NULL,
    from_lon float8 NOT NULL,
    from_lat float8 NOT NULL,
    to_lon   float8 NOT NULL,
    to_lat   float8 NOT NULL,
    km       float8 CHECK (km >= 0), -- null where there is no way
    minutes  float8 CHECK (minutes >= 0),
    PRIMARY KEY (router, from_lon, from_lat, to_lon, to_lat)
);
