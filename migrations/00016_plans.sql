-- A stop may have a window and sizes, and a route may have been planned rather than driven.
-- Nothing had any of these until now, so the defaults are true of all that is already stored.

-- +goose Up

ALTER TABLE routes ADD planned boolean NOT NULL DEFAULT false;

ALTER TABLE stops
    -- When service may begin, in minutes since the route's date began, or in a benchmark instance's own unit. Null leaves that end open.
    ADD opens double precision,
    ADD closes double precision,
    -- What the goods take up besides their quantity: a list of dimensions, each with its amount.
    ADD sizes jsonb;

-- The revision's stops that are on planned routes. It is a summary of its routes, which verify checks.
ALTER TABLE revisions ADD planned_stops integer NOT NULL DEFAULT 0;

CREATE OR REPLACE VIEW signed_revisions AS
SELECT v.id, v.week, v.number, v.import_id, v.digest, v.routes, v.stops, v.undoing_id,
    coalesce(i.created_by, u.created_by, '') AS created_by, coalesce(i.created_at, u.created_at, 'epoch') AS created_at,
    v.planned_stops
FROM revisions v LEFT JOIN imports i ON i.id = import_id LEFT JOIN undoings u ON u.id = undoing_id;

-- The customer's stops on planned routes. A history reads the index alone, so the column joins it.
ALTER TABLE customer_totals ADD planned_stops integer NOT NULL DEFAULT 0;
DROP INDEX customer_totals_history;
CREATE INDEX customer_totals_history ON customer_totals (customer) INCLUDE (run_id, stops, unallocated_stops, travel, detour, vehicle,
    service, adjustment, amount_low, amount_high, quantity, revenue, has_margin, estimate, proven, distances, warned_stops, goods, goods_stops,
    planned_stops);

-- How an import's routes were planned, and the orders and vehicles that the plan lacks.
CREATE TABLE planned_imports (
    import_id        bigint PRIMARY KEY REFERENCES imports,
    effort           double precision NOT NULL,
    seed             numeric(20) NOT NULL,
    unserved         jsonb NOT NULL,
    missing_vehicles jsonb NOT NULL,
    route_ids        bigint[] NOT NULL -- all of the plan's routes, even those that were stored already
);
CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON planned_imports EXECUTE FUNCTION refuse_change();
