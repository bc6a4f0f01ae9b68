-- What a file says about a route besides its stops.

-- +goose Up

ALTER TABLE routes
    -- The legs as driven, each with from, to, km and perhaps minutes, where the route's distances come from them.
    ADD own_legs jsonb,
    -- How much faster the vehicle drives than its distances say, if at all.
    ADD speed_factor double precision CHECK (speed_factor > 0),
    -- What looked wrong when the route was read, a sentence each.
    ADD warnings text[],
    ADD CHECK ((distances = 'own-legs') = (own_legs IS NOT NULL));

-- A route's digest covers none of these, nor its warnings.
ALTER TABLE routes
    -- Whether its lengths and times are in a benchmark instance's own units.
    ADD unitless boolean NOT NULL DEFAULT false,
    -- When a later import last changed that, or its warnings. Runs from before then are out of date.
    ADD reread_at timestamptz;

-- What a reading says about a route may change. The route itself still may not.
DROP TRIGGER immutable ON routes;
UPDATE routes SET unitless = true WHERE distances LIKE 'tsplib-%';
CREATE TRIGGER permanent BEFORE DELETE OR TRUNCATE ON routes EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_reread BEFORE UPDATE ON routes FOR EACH ROW
    WHEN (NEW.reread_at IS NOT DISTINCT FROM OLD.reread_at
          OR to_jsonb(OLD) - '{warnings, unitless, reread_at}'::text[] <> to_jsonb(NEW) - '{warnings, unitless, reread_at}'::text[])
    EXECUTE FUNCTION refuse_change();

-- The route's warnings as they stood when it was computed, and then those about its result. Null if there are none.
ALTER TABLE run_routes ADD warnings text[] CHECK (warnings <> '{}');
CREATE INDEX ON run_routes (run_id) WHERE warnings IS NOT NULL;

-- The customer's stops on routes with warnings. A history reads the index alone, so the column joins it.
ALTER TABLE customer_totals ADD warned_stops integer NOT NULL DEFAULT 0;
DROP INDEX customer_totals_customer_run_id_stops_unallocated_stops_tra_idx;
CREATE INDEX customer_totals_history ON customer_totals (customer) INCLUDE (run_id, stops, unallocated_stops, travel, detour, vehicle,
    service, adjustment, amount_low, amount_high, quantity, revenue, margin, estimate, proven, distances, warned_stops);
