-- Taking routes back: withdrawals, going back to an earlier revision, and a directory that follows both.

-- +goose Up

-- An undoing makes a revision without a file. It goes back to an earlier revision, or it withdraws
-- one route, one day or the whole week. A week whose latest revision has no routes is withdrawn.
CREATE TABLE undoings (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- The number of the revision to go back to. It is null for a withdrawal.
    back_to    integer CHECK (back_to > 0),
    date       date,
    route      text COLLATE "C",
    reason     text NOT NULL CHECK (reason <> ''),
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    CHECK (route IS NULL OR date IS NOT NULL),
    CHECK (back_to IS NULL OR date IS NULL)
);
CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON undoings EXECUTE FUNCTION refuse_change();

ALTER TABLE revisions
    ALTER import_id DROP NOT NULL,
    ADD undoing_id bigint UNIQUE REFERENCES undoings,
    ADD CHECK ((import_id IS NULL) <> (undoing_id IS NULL));
CREATE INDEX ON revisions (week) WHERE routes = 0;

-- Each revision with who made it and when. A forged one has neither, and is listed all the same, for verify to find.
CREATE VIEW signed_revisions AS
SELECT v.*, coalesce(i.created_by, u.created_by, '') AS created_by, coalesce(i.created_at, u.created_at, 'epoch') AS created_at
FROM revisions v LEFT JOIN imports i ON i.id = import_id LEFT JOIN undoings u ON u.id = undoing_id;

-- The routes that weeks have today.
CREATE VIEW standing_routes AS
SELECT routes.* FROM latest_revisions v JOIN revision_routes ON revision_id = v.id JOIN routes ON routes.id = route_id;

-- A closed week that was withdrawn is restated with its empty revision in place of a run. After that it is open.
ALTER TABLE closings
    ALTER run_id DROP NOT NULL,
    ADD empty_revision_id bigint REFERENCES revisions,
    ADD CHECK ((run_id IS NULL) <> (empty_revision_id IS NULL)),
    ADD CHECK (run_id IS NOT NULL OR replaces IS NOT NULL);

-- The closings that were in force at a moment: one for each week that was closed then.
CREATE FUNCTION closings_in_force(known_at timestamptz) RETURNS SETOF closings
LANGUAGE sql STABLE AS $$
    SELECT * FROM closings
    WHERE run_id IS NOT NULL AND created_at <= known_at
        AND id NOT IN (SELECT replaces FROM closings WHERE replaces IS NOT NULL AND created_at <= known_at)
$$;

-- The runs that had gone with their weeks at a moment. A run goes when its week is withdrawn whole, unless it is the
-- run of record, and it returns if the week gets the very same routes again.
CREATE FUNCTION withdrawn_runs(known_at timestamptz) RETURNS TABLE (run_id bigint)
LANGUAGE sql STABLE AS $$
    SELECT run.id
    FROM (SELECT week, max(number) AS number FROM signed_revisions WHERE routes = 0 AND created_at <= known_at GROUP BY week) emptied
        JOIN runs run USING (week)
        JOIN revisions computed ON computed.id = run.revision_id
    WHERE computed.number < emptied.number
        AND run.id NOT IN (SELECT c.run_id FROM closings_in_force(known_at) c)
        AND NOT EXISTS (
            SELECT FROM signed_revisions again
            WHERE again.week = emptied.week AND again.number > emptied.number
                AND again.digest = computed.digest AND again.created_at <= known_at)
$$;

CREATE OR REPLACE FUNCTION current_runs(known_at timestamptz)
RETURNS TABLE (week text, run_id bigint, closed boolean, basis text, currency text, decimals smallint)
LANGUAGE sql STABLE AS $$
    SELECT DISTINCT ON (run.week) run.week, run.id, run.id IN (SELECT c.run_id FROM closings_in_force(known_at) c) AS closed,
        run.basis, run.currency, run.decimals
    FROM runs run
    WHERE run.status = 'finished' AND run.ended_at <= known_at AND run.id NOT IN (SELECT w.run_id FROM withdrawn_runs(known_at) w)
    ORDER BY run.week, closed DESC, run.id DESC
$$;

-- These mark what only routes that no longer stand had. Such a row stays, since those routes refer to it, but no list shows it.
ALTER TABLE locations ADD withdrawn boolean NOT NULL DEFAULT false;
ALTER TABLE customers ADD withdrawn boolean NOT NULL DEFAULT false;

-- What people have said about locations other than through routes, so that it outlasts the routes that overwrote it.
-- An empty name, customer or frame was left unsaid.
CREATE TABLE stated_locations (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    location    text COLLATE "C" NOT NULL,
    -- The id of the last route that was stored by then.
    after_route bigint NOT NULL,
    name        text NOT NULL,
    customer    text COLLATE "C" NOT NULL,
    frame       frame NOT NULL,
    x           float8 NOT NULL,
    y           float8 NOT NULL
);
CREATE INDEX ON stated_locations (location);
CREATE TRIGGER refer AFTER INSERT ON stated_locations REFERENCING NEW TABLE AS added
    EXECUTE FUNCTION check_references('location', 'locations');

-- A stored location that no route describes as it is must have been stated.
INSERT INTO stated_locations (location, after_route, name, customer, frame, x, y)
SELECT id, (SELECT coalesce(max(id), 0) FROM routes), name, coalesce(customer, ''), frame, x, y
FROM locations l
WHERE NOT EXISTS (SELECT FROM stops s WHERE (s.location, s.name, s.customer, s.frame, s.x, s.y) = (l.id, l.name, l.customer, l.frame, l.x, l.y))
    AND NOT EXISTS (SELECT FROM routes r WHERE (start_location, start_frame, start_x, start_y) = (l.id, l.frame, l.x, l.y))
    AND NOT EXISTS (SELECT FROM routes r WHERE (end_location, end_frame, end_x, end_y) = (l.id, l.frame, l.x, l.y))
ORDER BY id;

-- The names that files have given customers: one row for each route that serves the customer, and one with the
-- route 0 for the last list of locations. No digest covers them.
CREATE TABLE filed_names (
    customer text COLLATE "C" NOT NULL,
    route_id bigint NOT NULL,
    name     text NOT NULL,
    named_on date NOT NULL,
    filed_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    PRIMARY KEY (customer, route_id)
);
