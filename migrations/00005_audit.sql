-- The record: closings, the chain of events, and the rules that keep history as it was.

-- +goose Up

-- A week's latest closing names its run of record. Any after the first is a restatement.
CREATE TABLE closings (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id     bigint NOT NULL REFERENCES runs,
    replaces   bigint UNIQUE REFERENCES closings,
    reason     text NOT NULL,
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    CHECK (replaces IS NULL OR reason <> '')
);
CREATE INDEX ON closings (run_id);

-- The run whose figures each week showed at a moment: the one closed, or else the latest finished.
CREATE FUNCTION current_runs(known_at timestamptz)
RETURNS TABLE (week text, run_id bigint, closed boolean, basis text, currency text, decimals smallint)
LANGUAGE sql STABLE AS $$
    SELECT DISTINCT ON (run.week) run.week, run.id, c.id IS NOT NULL, run.basis, run.currency, run.decimals
    FROM runs run LEFT JOIN closings c ON c.run_id = run.id AND c.created_at <= known_at
    WHERE run.status = 'finished' AND run.ended_at <= known_at
    ORDER BY run.week, c.id DESC NULLS LAST, run.id DESC
$$;

-- The digest of the alternatives that a run got after it finished, once it has them all.
CREATE TABLE late_seals (
    run_id     bigint PRIMARY KEY REFERENCES runs,
    digest     bytea NOT NULL,
    created_at timestamptz NOT NULL DEFAULT clock_timestamp()
);

-- Each hash covers its row and the hash before it.
CREATE TABLE events (
    seq     bigint PRIMARY KEY,
    at      timestamptz NOT NULL,
    actor   text NOT NULL,
    kind    text NOT NULL,
    subject bigint NOT NULL, -- an id in the table that kind implies
    facts   json NOT NULL,   -- not jsonb: the hash is of these very bytes
    hash    bytea NOT NULL,
    UNIQUE (kind, subject)
);

-- +goose StatementBegin
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE restrict_violation USING
        MESSAGE = format('%s on %s would alter the record', TG_OP, TG_TABLE_NAME),
        HINT = 'Import a correction or restate the week instead.';
END $$;

DO $$
DECLARE
    t text;
BEGIN
    FOREACH t IN ARRAY '{matrices, matrix_rows, road_legs, routes, stops, imports, revisions, revision_routes,
                         allocations, alternatives, customer_totals, late_seals, closings, events}'::text[] LOOP
        EXECUTE format('CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', t);
    END LOOP;
    FOREACH t IN ARRAY '{customers, locations, rate_cards, runs, run_routes, tokens}'::text[] LOOP
        EXECUTE format('CREATE TRIGGER permanent BEFORE DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', t);
    END LOOP;
END $$;
-- +goose StatementEnd

-- These rows change once, in one way.
CREATE TRIGGER ends_once BEFORE UPDATE ON runs FOR EACH ROW
    WHEN (OLD.status <> 'running' OR to_jsonb(OLD) - '{status, digest, ended_at, cancelled_by}'::text[]
                                  <> to_jsonb(NEW) - '{status, digest, ended_at, cancelled_by}'::text[])
    EXECUTE FUNCTION refuse_change();
CREATE TRIGGER ends_once BEFORE UPDATE ON run_routes FOR EACH ROW
    WHEN (OLD.status <> 'pending' OR (OLD.run_id, OLD.route_id, OLD.rate_card_id) <> (NEW.run_id, NEW.route_id, NEW.rate_card_id))
    EXECUTE FUNCTION refuse_change();
CREATE TRIGGER retires_once BEFORE UPDATE ON rate_cards FOR EACH ROW
    WHEN (OLD.retired_at IS NOT NULL OR to_jsonb(OLD) - '{retired_at, retired_by}'::text[] <> to_jsonb(NEW) - '{retired_at, retired_by}'::text[])
    EXECUTE FUNCTION refuse_change();
CREATE TRIGGER revoked_once BEFORE UPDATE ON tokens FOR EACH ROW
    WHEN (OLD.revoked_at IS NOT NULL OR to_jsonb(OLD) - '{revoked_at, revoked_by}'::text[] <> to_jsonb(NEW) - '{revoked_at, revoked_by}'::text[])
    EXECUTE FUNCTION refuse_change();

-- Adding a part alters a whole too. So a whole states how many parts it has, and they come
-- in one statement. The arguments are the part's key to its whole, and a query of that count.
-- +goose StatementBegin
CREATE FUNCTION check_parts_complete() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    wrong boolean;
BEGIN
    EXECUTE format('SELECT EXISTS (SELECT FROM (SELECT %1$I AS whole, count(*) AS parts FROM added GROUP BY 1) a
                                   WHERE parts <> (%2$s) OR parts <> (SELECT count(*) FROM %3$I WHERE %1$I = whole))',
                   TG_ARGV[0], TG_ARGV[1], TG_TABLE_NAME) INTO wrong;
    IF wrong THEN
        RAISE restrict_violation USING MESSAGE = format('INSERT on %s would alter the record', TG_TABLE_NAME);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER complete AFTER INSERT ON matrix_rows REFERENCING NEW TABLE AS added
    EXECUTE FUNCTION check_parts_complete('matrix_id', 'SELECT locations FROM matrices WHERE id = whole');
CREATE TRIGGER complete AFTER INSERT ON stops REFERENCING NEW TABLE AS added
    EXECUTE FUNCTION check_parts_complete('route_id', 'SELECT stops FROM routes WHERE id = whole');
CREATE TRIGGER complete AFTER INSERT ON revision_routes REFERENCING NEW TABLE AS added
    EXECUTE FUNCTION check_parts_complete('revision_id', 'SELECT routes FROM revisions WHERE id = whole');
CREATE TRIGGER complete AFTER INSERT ON run_routes REFERENCING NEW TABLE AS added
    EXECUTE FUNCTION check_parts_complete('run_id', 'SELECT routes FROM revisions v JOIN runs ON v.id = revision_id WHERE runs.id = whole');
