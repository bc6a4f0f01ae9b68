-- What it takes to tell quickly whether a run is outdated. A history asks that of a hundred runs at once.

-- +goose Up

-- The settings that were asked for this run alone. A change to the configured ones doesn't reach those.
-- It is null for older runs, which may have overridden any setting that can be. No digest covers it.
ALTER TABLE runs ADD overrides jsonb;

-- The rate cards of a run's routes, gathered by vehicle class. It is a summary of run_routes, which verify checks.
CREATE TABLE run_rates (
    run_id       bigint NOT NULL REFERENCES runs,
    vehicle      text COLLATE "C" NOT NULL,
    rate_card_id bigint NOT NULL REFERENCES rate_cards,
    dates        date[] NOT NULL,
    PRIMARY KEY (run_id, vehicle, rate_card_id)
);
ALTER TABLE run_rates ALTER dates SET STATISTICS 0;

INSERT INTO run_rates
SELECT run_id, routes.vehicle, rate_card_id, array_agg(DISTINCT date ORDER BY date)
FROM run_routes JOIN routes ON routes.id = route_id GROUP BY 1, 2, 3 ORDER BY 1;

CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON run_rates EXECUTE FUNCTION refuse_change();

CREATE INDEX ON routes (reread_at) WHERE reread_at IS NOT NULL;
