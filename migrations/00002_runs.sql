-- What Fairmile computes. Money is in minor units of the run's currency.

-- +goose Up

CREATE TABLE runs (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    week          text COLLATE "C" NOT NULL,
    revision_id   bigint NOT NULL REFERENCES revisions,
    -- Covers the revision and its rate cards. A week has changed when its own differs.
    inputs_digest bytea NOT NULL,
    settings      jsonb NOT NULL,
    engine        integer NOT NULL,
    -- What the allocations are split by: 'shapley', or the name of a proxy.
    basis         text NOT NULL,
    currency      text NOT NULL,
    decimals      smallint NOT NULL,
    status        text NOT NULL DEFAULT 'running' CHECK (status IN ('running', 'finished', 'cancelled')),
    -- Covers the inputs, the settings and every route's figures.
    digest        bytea,
    created_by    text NOT NULL,
    created_at    timestamptz NOT NULL DEFAULT now(),
    ended_at      timestamptz,
    cancelled_by  text,
    CHECK ((status = 'cancelled') = (cancelled_by IS NOT NULL)),
    CHECK ((status = 'running') = (ended_at IS NULL)),
    CHECK ((status = 'finished') = (digest IS NOT NULL))
);
CREATE INDEX ON runs (week, id);
CREATE INDEX ON runs (id) WHERE status = 'running';

CREATE TABLE run_routes (
    run_id       bigint NOT NULL REFERENCES runs,
    route_id     bigint NOT NULL REFERENCES routes,
    rate_card_id bigint NOT NULL REFERENCES rate_cards,
    status       text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'allocated', 'failed')),
    -- The route's cost, which a failed route leaves unallocated.
    travel       bigint NOT NULL DEFAULT 0,
    detour       bigint NOT NULL DEFAULT 0,
    vehicle      bigint NOT NULL DEFAULT 0,
    service      bigint NOT NULL DEFAULT 0,
    adjustment   bigint NOT NULL DEFAULT 0,
    amount       bigint GENERATED ALWAYS AS (travel + detour + vehicle + service + adjustment) STORED,
    method       text NOT NULL DEFAULT '',
    estimate     boolean NOT NULL DEFAULT false,
    reached      float8 NOT NULL DEFAULT 0,
    proven       boolean NOT NULL DEFAULT false,
    evaluations  bigint NOT NULL DEFAULT 0,
    driven_km    float8 NOT NULL DEFAULT 0,
    optimal_km   float8 NOT NULL DEFAULT 0,
    tour         text[],
    notes        text[],
    failure      text NOT NULL DEFAULT '',
    -- Whether the failure may pass by itself, so that the schedule should try again.
    temporary    boolean NOT NULL DEFAULT false,
    -- What the cache saved. Unlike the figures, these differ between equal runs.
    reused       boolean NOT NULL DEFAULT false,
    cache_hits   bigint NOT NULL DEFAULT 0,
    digest       bytea,
    PRIMARY KEY (run_id, route_id),
    CHECK ((status = 'failed') = (failure <> '')),
    CHECK ((status = 'pending') = (digest IS NULL))
);
CREATE INDEX ON run_routes (route_id);
ALTER TABLE run_routes ALTER tour SET STATISTICS 0;

-- No foreign keys: check_allocations_add_up holds them, once a statement rather than twice a row.
CREATE TABLE allocations (
    run_id      bigint NOT NULL,
    route_id    bigint NOT NULL,
    seq         integer NOT NULL CHECK (seq > 0),
    share       float8 NOT NULL,
    share_low   float8 NOT NULL,
    share_high  float8 NOT NULL,
    travel      bigint NOT NULL,
    detour      bigint NOT NULL,
    vehicle     bigint NOT NULL,
    service     bigint NOT NULL,
    adjustment  bigint NOT NULL,
    amount      bigint GENERATED ALWAYS AS (travel + detour + vehicle + service + adjustment) STORED,
    amount_low  bigint NOT NULL,
    amount_high bigint NOT NULL,
    PRIMARY KEY (run_id, route_id, seq)
);

-- An allocated route has one allocation for each stop, and they add up to its cost, component
-- by component. Any other route has none. The plans are cached while the tables may be tiny, hence the SET.
-- +goose StatementBegin
CREATE FUNCTION check_allocations_add_up() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    t record;
BEGIN
    FOR t IN SELECT DISTINCT run_id, route_id FROM added LOOP
        IF (SELECT ROW(count(*), max(seq), sum(travel), sum(detour), sum(vehicle), sum(service), sum(adjustment))::text
            FROM allocations WHERE run_id = t.run_id AND route_id = t.route_id)
           IS DISTINCT FROM
           (SELECT ROW(stops, stops, travel, detour, vehicle, service, adjustment)::text
            FROM run_routes, (SELECT stops FROM routes WHERE id = t.route_id) route
            WHERE run_id = t.run_id AND route_id = t.route_id AND status = 'allocated')
        THEN
            RAISE check_violation USING MESSAGE = format('the allocations of route %s in run %s don''t add up to its cost', t.route_id, t.run_id);
        END IF;
    END LOOP;
    RETURN NULL;
END $$;

CREATE FUNCTION check_route_has_allocations() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM allocations WHERE (run_id, route_id) = (NEW.run_id, NEW.route_id)) THEN
        RAISE check_violation USING MESSAGE = format('route %s in run %s has no allocations, which don''t add up to its cost', NEW.route_id, NEW.run_id);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER add_up AFTER INSERT ON allocations REFERENCING NEW TABLE AS added EXECUTE FUNCTION check_allocations_add_up();
CREATE CONSTRAINT TRIGGER has_allocations AFTER INSERT OR UPDATE ON run_routes INITIALLY DEFERRED
    FOR EACH ROW WHEN (NEW.status = 'allocated') EXECUTE FUNCTION check_route_has_allocations();

-- A route's split by each method other than the run's basis, as arrays indexed by the
-- stop's seq. Vehicle and service don't depend on the method, so allocations has them.
CREATE TABLE alternatives (
    run_id       bigint NOT NULL,
    route_id     bigint NOT NULL,
    basis        text NOT NULL, -- 'shapley', or the name of a proxy
    method       text NOT NULL,
    estimate     boolean NOT NULL,
    proven       boolean NOT NULL,
    shares       float8[],
    travel       bigint[],
    detour       bigint[],
    adjustment   bigint[],
    -- Null unless the shares are an estimate.
    shares_low   float8[],
    shares_high  float8[],
    amounts_low  bigint[],
    amounts_high bigint[],
    notes        text[],
    -- Why the method doesn't apply, such as a route without quantities.
    failure      text NOT NULL,
    -- Whether it was added after the run finished, outside the run's digest.
    late         boolean NOT NULL,
    PRIMARY KEY (run_id, route_id, basis),
    FOREIGN KEY (run_id, route_id) REFERENCES run_routes,
    CHECK ((failure = '') = (shares IS NOT NULL))
);

-- No query filters on these arrays, and they are most of what ANALYZE would cost.
ALTER TABLE alternatives
    ALTER shares SET STATISTICS 0, ALTER travel SET STATISTICS 0, ALTER detour SET STATISTICS 0, ALTER adjustment SET STATISTICS 0,
    ALTER shares_low SET STATISTICS 0, ALTER shares_high SET STATISTICS 0, ALTER amounts_low SET STATISTICS 0, ALTER amounts_high SET STATISTICS 0;

-- Costly alternatives that a run still owes. They are added without altering the run.
CREATE TABLE pending_alternatives (
    run_id   bigint NOT NULL,
    route_id bigint NOT NULL,
    method   text NOT NULL,
    PRIMARY KEY (run_id, route_id, method),
    FOREIGN KEY (run_id, route_id) REFERENCES run_routes
);

-- A finished run's allocations summed by customer. Two years of a customer's stops lie on some
-- 500 pages of several tables, and on three pages of this one's index.
CREATE TABLE customer_totals (
    run_id            bigint NOT NULL,
    customer          text COLLATE "C" NOT NULL,
    stops             integer NOT NULL,
    unallocated_stops integer NOT NULL,
    travel            bigint NOT NULL,
    detour            bigint NOT NULL,
    vehicle           bigint NOT NULL,
    service           bigint NOT NULL,
    adjustment        bigint NOT NULL,
    amount_low        bigint NOT NULL,
    amount_high       bigint NOT NULL,
    quantity          numeric,
    -- These two are in major units. There is a margin where every stop has a revenue and an amount.
    revenue           numeric,
    margin            numeric,
    estimate          boolean NOT NULL,
    proven            boolean NOT NULL,
    distances         text NOT NULL,
    PRIMARY KEY (run_id, customer)
);
CREATE INDEX ON customer_totals (customer) INCLUDE (run_id, stops, unallocated_stops, travel, detour, vehicle, service, adjustment,
    amount_low, amount_high, quantity, revenue, margin, estimate, proven, distances);
-- The index serves a history alone only once its rows have been vacuumed.
ALTER TABLE customer_totals SET (autovacuum_vacuum_insert_scale_factor = 0.01);

-- Queries are mostly about the newest run, which no statistics have seen yet. With them the
-- planner takes it to have no rows, and reads all of it again for each route.
ALTER TABLE revision_routes ALTER revision_id SET STATISTICS 0;
ALTER TABLE run_routes ALTER run_id SET STATISTICS 0;
ALTER TABLE allocations ALTER run_id SET STATISTICS 0;
ALTER TABLE customer_totals ALTER run_id SET STATISTICS 0;
ALTER TABLE alternatives ALTER run_id SET STATISTICS 0;
ALTER TABLE pending_alternatives ALTER run_id SET STATISTICS 0;

-- Minor units as a decimal with exactly the currency's places.
CREATE FUNCTION major_units(minor numeric, decimals integer) RETURNS text
LANGUAGE sql IMMUTABLE STRICT RETURN round(minor * power(0.1, decimals), decimals)::text;
