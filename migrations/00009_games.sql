-- A run is made of games. A game is some routes whose stops share one cost, and it is solved and sealed as a whole.
-- Until now every route was a game of its own, and that is what the stored runs become.

-- +goose Up

ALTER TABLE runs
    -- The scheme of the run's digest and of its games' digests. Scheme 1 covers neither column below.
    ADD digest_scheme smallint NOT NULL DEFAULT 1,
    -- The version of each method. Runs of scheme 1 had version 1 of them all.
    ADD method_versions jsonb,
    -- The vehicles' capacities and longest shifts.
    ADD fleet jsonb,
    ADD CHECK ((digest_scheme = 1) = (method_versions IS NULL) AND (digest_scheme = 1) = (fleet IS NULL));
ALTER TABLE runs ALTER digest_scheme DROP DEFAULT;

CREATE TABLE games (
    -- No foreign key: check_games_cover_run finds the run's routes.
    run_id     bigint NOT NULL,
    -- The id of its first route, by date and name.
    id         bigint NOT NULL,
    kind       text NOT NULL CHECK (kind <> ''),
    status     text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'allocated', 'failed')),
    -- The game's total, which a failed game leaves unallocated.
    travel     bigint NOT NULL DEFAULT 0,
    detour     bigint NOT NULL DEFAULT 0,
    vehicle    bigint NOT NULL DEFAULT 0,
    service    bigint NOT NULL DEFAULT 0,
    adjustment bigint NOT NULL DEFAULT 0,
    amount     bigint GENERATED ALWAYS AS (travel + detour + vehicle + service + adjustment) STORED,
    digest     bytea,
    PRIMARY KEY (run_id, id),
    CHECK ((status = 'pending') = (digest IS NULL))
);
ALTER TABLE games ALTER run_id SET STATISTICS 0;

INSERT INTO games (run_id, id, kind, status, travel, detour, vehicle, service, adjustment, digest)
SELECT run_id, route_id, 'route', status, travel, detour, vehicle, service, adjustment, digest FROM run_routes ORDER BY 1, 2;
-- Every job ends by asking whether its run has a game left.
CREATE INDEX ON games (run_id) WHERE status = 'pending';

DROP TRIGGER ends_once ON run_routes;
DROP TRIGGER has_allocations ON run_routes;
DROP TRIGGER add_up ON allocations;
DROP FUNCTION check_route_has_allocations, check_allocations_add_up;

ALTER TABLE run_routes
    DROP digest,
    -- Generating the column fills it in one pass, where an UPDATE would leave the table twice its size.
    ADD game_id bigint NOT NULL GENERATED ALWAYS AS (route_id) STORED,
    -- The digest of the distances and durations that a road server gave for the route.
    ADD legs_digest bytea;
ALTER TABLE run_routes ALTER game_id DROP EXPRESSION;
CREATE INDEX ON run_routes (run_id, game_id);

-- The plans of these functions are cached while the tables may be tiny, hence each SET.
-- +goose StatementBegin

-- Each route of a run belongs to one of its games, and each game starts pending, with its first route.
-- The routes are inserted first, in one statement, and then the games.
CREATE FUNCTION check_games_cover_run() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    IF EXISTS (
        SELECT FROM (SELECT run_id, id, status FROM added) game
        FULL JOIN (
            SELECT run_id, game_id AS id, bool_or(route_id = game_id) AS has_first_route
            FROM run_routes WHERE run_id IN (SELECT DISTINCT run_id FROM added) GROUP BY 1, 2
        ) routes USING (run_id, id)
        WHERE game.status IS DISTINCT FROM 'pending' OR routes.has_first_route IS NOT TRUE
    ) THEN
        RAISE restrict_violation USING MESSAGE = 'INSERT on games would alter the record';
    END IF;
    RETURN NULL;
END $$;

-- Allocations come a whole route at a time, one for each stop, and only for an allocated route.
CREATE FUNCTION check_allocations_cover_route() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    wrong record;
BEGIN
    SELECT run_id, route_id INTO wrong
    FROM (SELECT run_id, route_id, count(*) AS allocations, max(seq) AS last FROM added GROUP BY 1, 2) route
    WHERE (allocations, last) IS DISTINCT FROM (
        SELECT (stops::bigint, stops) FROM run_routes, (SELECT stops FROM routes WHERE id = route.route_id) stored
        WHERE run_id = route.run_id AND route_id = route.route_id AND status = 'allocated');
    IF FOUND THEN
        RAISE check_violation USING
            MESSAGE = format('the allocations of route %s in run %s don''t add up to its stops', wrong.route_id, wrong.run_id);
    END IF;
    RETURN NULL;
END $$;

-- A game ends after its routes, and as they did. Its amount is the sum of theirs. If it is allocated,
-- every route has its allocations, and these add up to the game's total, component by component.
CREATE FUNCTION check_games_add_up() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    wrong record;
BEGIN
    SELECT run_id, id INTO wrong FROM ended game
    WHERE status <> 'pending' AND (
        SELECT bool_and(rr.status = game.status) AND sum(rr.amount) = game.amount AND (
            game.status = 'failed' OR bool_and(a.allocations > 0)
                AND (sum(a.travel), sum(a.detour), sum(a.vehicle), sum(a.service), sum(a.adjustment))
                  = (game.travel, game.detour, game.vehicle, game.service, game.adjustment))
        FROM run_routes rr, LATERAL (
            SELECT count(*) AS allocations, sum(travel) AS travel, sum(detour) AS detour, sum(vehicle) AS vehicle,
                sum(service) AS service, sum(adjustment) AS adjustment
            FROM allocations WHERE run_id = rr.run_id AND route_id = rr.route_id
        ) a
        WHERE rr.run_id = game.run_id AND rr.game_id = game.id
    ) IS NOT TRUE;
    IF FOUND THEN
        RAISE check_violation USING
            MESSAGE = format('the routes and allocations of game %s in run %s don''t add up to its total', wrong.id, wrong.run_id);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER complete AFTER INSERT ON games REFERENCING NEW TABLE AS added EXECUTE FUNCTION check_games_cover_run();
CREATE TRIGGER complete AFTER INSERT ON allocations REFERENCING NEW TABLE AS added EXECUTE FUNCTION check_allocations_cover_route();
CREATE TRIGGER add_up AFTER UPDATE ON games REFERENCING NEW TABLE AS ended EXECUTE FUNCTION check_games_add_up();

CREATE TRIGGER permanent BEFORE DELETE OR TRUNCATE ON games EXECUTE FUNCTION refuse_change();
CREATE TRIGGER ends_once BEFORE UPDATE ON games FOR EACH ROW
    WHEN (OLD.status <> 'pending' OR (OLD.run_id, OLD.id, OLD.kind) <> (NEW.run_id, NEW.id, NEW.kind))
    EXECUTE FUNCTION refuse_change();
CREATE TRIGGER ends_once BEFORE UPDATE ON run_routes FOR EACH ROW
    WHEN (OLD.status <> 'pending'
          OR (OLD.run_id, OLD.route_id, OLD.game_id, OLD.rate_card_id) <> (NEW.run_id, NEW.route_id, NEW.game_id, NEW.rate_card_id))
    EXECUTE FUNCTION refuse_change();

-- A route has about ten alternatives, and a foreign key is checked for each. As in check_references,
-- one check of each insert does that job, since a run's routes are never deleted.
-- +goose StatementBegin
CREATE FUNCTION check_run_routes_exist() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    IF EXISTS (
        SELECT FROM (SELECT DISTINCT run_id, route_id FROM added) route
        WHERE (SELECT true FROM run_routes WHERE run_id = route.run_id AND route_id = route.route_id) IS NULL
    ) THEN
        RAISE foreign_key_violation USING MESSAGE = format('%s names a route that isn''t in its run', TG_TABLE_NAME);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

ALTER TABLE alternatives DROP CONSTRAINT alternatives_run_id_route_id_fkey;
ALTER TABLE pending_alternatives DROP CONSTRAINT pending_alternatives_run_id_route_id_fkey;
CREATE TRIGGER refer AFTER INSERT ON alternatives REFERENCING NEW TABLE AS added EXECUTE FUNCTION check_run_routes_exist();
CREATE TRIGGER refer AFTER INSERT ON pending_alternatives REFERENCING NEW TABLE AS added EXECUTE FUNCTION check_run_routes_exist();

-- A margin is worked out when it is read. The totals only say whether every stop has a revenue and a cost.
ALTER TABLE customer_totals ALTER margin TYPE boolean USING margin IS NOT NULL, ALTER margin SET NOT NULL;
ALTER TABLE customer_totals RENAME margin TO has_margin;

-- A task is done with the role of whoever asked for it. An analyst may do every kind that is stored so far.
ALTER TABLE tasks ADD role role NOT NULL DEFAULT 'analyst';
ALTER TABLE tasks ALTER role DROP DEFAULT;

-- The planner knows nothing yet of what has changed. An empty database is left unanalysed,
-- because plans made for tables that are known to be empty are very slow once those fill.
-- +goose StatementBegin
DO $$
BEGIN
    IF EXISTS (SELECT FROM games) THEN
        ANALYZE games, run_routes, customer_totals;
    END IF;
END $$;
-- +goose StatementEnd
