-- What the pages need. None of it is on the record.

-- +goose Up

-- A signed-in browser. It lasts no longer than its token.
CREATE TABLE sessions (
    sha256     bytea PRIMARY KEY,
    token_id   bigint NOT NULL REFERENCES tokens,
    expires_at timestamptz NOT NULL
);

-- A link that signs one browser in, once, under a new token of this name and role.
CREATE TABLE sign_in_links (
    sha256     bytea PRIMARY KEY,
    name       text NOT NULL,
    role       role NOT NULL,
    created_by text NOT NULL,
    expires_at timestamptz NOT NULL
);

-- Files that wait between their preview and their import.
CREATE TABLE uploads (
    id         text NOT NULL,
    role       text NOT NULL,
    name       text NOT NULL,
    data       bytea NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (id, role)
);
