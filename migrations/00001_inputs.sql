-- What users give: customers, locations, matrices, rate cards, and each week's routes.
-- Ids are compared byte by byte (COLLATE "C"), so that order is the same on every server.

-- +goose Up

-- Foreign keys are checked row by row, which takes most of a large import's time. Nothing that
-- they would refer to is ever deleted, so one check of each insert does their job.
-- The arguments are pairs of a column and the table whose id it holds.
-- +goose StatementBegin
CREATE FUNCTION check_references() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    dangling boolean;
BEGIN
    FOR i IN 0 .. TG_NARGS - 1 BY 2 LOOP
        EXECUTE format('SELECT count(*) > 0 FROM added WHERE %1$I IS NOT NULL AND NOT EXISTS (SELECT FROM %2$I t WHERE t.id = added.%1$I)',
                       TG_ARGV[i], TG_ARGV[i + 1]) INTO dangling;
        IF dangling THEN
            RAISE foreign_key_violation USING MESSAGE = format('%s.%s holds an id that isn''t in %s', TG_TABLE_NAME, TG_ARGV[i], TG_ARGV[i + 1]);
        END IF;
    END LOOP;
    RETURN NULL;
END $$;
-- +goose StatementEnd

-- Customers and locations are the directory as it stands today. Each route keeps
-- its own copy of what it needs, so a change here never rewrites history.
CREATE TABLE customers (
    id   text COLLATE "C" PRIMARY KEY CHECK (id <> ''),
    name text NOT NULL DEFAULT ''
);

-- A position is a frame with x and y: longitude and latitude, or planar km.
CREATE DOMAIN frame AS text CHECK (VALUE IN ('', 'geographic', 'planar'));

CREATE TABLE locations (
    id       text COLLATE "C" PRIMARY KEY CHECK (id <> ''),
    name     text NOT NULL,
    customer text COLLATE "C", -- null for a depot
    frame    frame NOT NULL,
    x        float8 NOT NULL,
    y        float8 NOT NULL
);
CREATE INDEX ON locations (customer);
CREATE TRIGGER refer AFTER INSERT ON locations REFERENCING NEW TABLE AS added EXECUTE FUNCTION check_references('customer', 'customers');
CREATE TRIGGER still_refer AFTER UPDATE ON locations REFERENCING NEW TABLE AS added EXECUTE FUNCTION check_references('customer', 'customers');

CREATE TABLE matrices (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    digest     bytea NOT NULL UNIQUE,
    name       text NOT NULL,
    locations  integer NOT NULL,
    legs       bigint NOT NULL,
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);

-- One row for each location that the matrix knows. A pair that isn't listed is unreachable.
CREATE TABLE matrix_rows (
    matrix_id    bigint NOT NULL REFERENCES matrices,
    origin       text COLLATE "C" NOT NULL,
    destinations text[] NOT NULL, -- sorted
    km           float8[] NOT NULL CHECK (0 <= ALL (km)),
    minutes      float8[] NOT NULL CHECK (0 <= ALL (minutes)), -- NaN where not given
    PRIMARY KEY (matrix_id, origin),
    CHECK (cardinality(km) = cardinality(destinations) AND cardinality(minutes) = cardinality(destinations))
);
CREATE INDEX ON matrix_rows (origin);
-- No query filters on an array, and statistics of their elements take most of an ANALYZE.
ALTER TABLE matrix_rows ALTER destinations SET STATISTICS 0, ALTER km SET STATISTICS 0, ALTER minutes SET STATISTICS 0;

-- A card is never edited. Replacing or withdrawing it retires it, and runs keep pointing at it.
CREATE TABLE rate_cards (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    effective_from date NOT NULL,
    vehicle        text COLLATE "C" NOT NULL, -- '' for any class
    currency       text NOT NULL CHECK (currency ~ '^[A-Z]{3}$'),
    decimals       smallint NOT NULL CHECK (decimals >= 0),
    per_km         numeric NOT NULL CHECK (per_km >= 0),
    per_hour       numeric NOT NULL CHECK (per_hour >= 0),
    per_route      numeric NOT NULL CHECK (per_route >= 0),
    per_stop       numeric NOT NULL CHECK (per_stop >= 0),
    co2e_per_km    numeric CHECK (co2e_per_km >= 0),
    created_by     text NOT NULL,
    created_at     timestamptz NOT NULL DEFAULT now(),
    retired_by     text,
    retired_at     timestamptz,
    CHECK ((retired_by IS NULL) = (retired_at IS NULL))
);
CREATE UNIQUE INDEX ON rate_cards (effective_from, vehicle) WHERE retired_at IS NULL;

-- One version of one route, stored once however many revisions hold it.
CREATE TABLE routes (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    digest         bytea NOT NULL UNIQUE,
    date           date NOT NULL,
    name           text COLLATE "C" NOT NULL, -- the user's id for the route
    vehicle        text COLLATE "C" NOT NULL,
    start_location text COLLATE "C" NOT NULL REFERENCES locations,
    start_frame    frame NOT NULL,
    start_x        float8 NOT NULL,
    start_y        float8 NOT NULL,
    end_location   text COLLATE "C" REFERENCES locations, -- null for an open route
    end_frame      frame NOT NULL,
    end_x          float8 NOT NULL,
    end_y          float8 NOT NULL,
    stops          integer NOT NULL CHECK (stops > 0),
    -- The driving order as each stop's seq less 1, where the vehicle comes back to a stop.
    path           integer[],
    actual_cost    numeric,
    distances      text NOT NULL,
    matrix_id      bigint REFERENCES matrices,
    router         text NOT NULL,
    CHECK ((distances = 'matrix') = (matrix_id IS NOT NULL))
);

-- Money here is in major units, because the currency comes with the rate card.
CREATE TABLE stops (
    route_id        bigint NOT NULL,
    seq             integer NOT NULL CHECK (seq > 0),
    location        text COLLATE "C" NOT NULL,
    name            text NOT NULL,
    customer        text COLLATE "C" NOT NULL,
    frame           frame NOT NULL,
    x               float8 NOT NULL,
    y               float8 NOT NULL,
    quantity        numeric,
    revenue         numeric,
    service_minutes numeric NOT NULL,
    fees            numeric NOT NULL,
    PRIMARY KEY (route_id, seq),
    UNIQUE (location, route_id)
);
CREATE INDEX ON stops (customer, route_id);

CREATE TRIGGER refer AFTER INSERT ON stops REFERENCING NEW TABLE AS added
    EXECUTE FUNCTION check_references('route_id', 'routes', 'location', 'locations', 'customer', 'customers');

-- An import that changed nothing leaves no row.
CREATE TABLE imports (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    file       text NOT NULL,
    sha256     bytea NOT NULL,
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE revisions (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    week      text COLLATE "C" NOT NULL CHECK (week ~ '^\d{4}-W\d{2}$'),
    number    integer NOT NULL CHECK (number > 0),
    import_id bigint NOT NULL REFERENCES imports,
    digest    bytea NOT NULL,
    routes    integer NOT NULL,
    stops     integer NOT NULL,
    UNIQUE (week, number)
);
CREATE INDEX ON revisions (import_id);

CREATE TABLE revision_routes (
    revision_id bigint NOT NULL REFERENCES revisions,
    route_id    bigint NOT NULL REFERENCES routes,
    -- Where the route came from, for messages.
    file        text NOT NULL,
    file_row    integer NOT NULL,
    PRIMARY KEY (revision_id, route_id)
);

CREATE VIEW latest_revisions AS
SELECT DISTINCT ON (week) * FROM revisions ORDER BY week, number DESC;

-- Saved options for reading one kind of file.
CREATE TABLE mappings (
    name    text COLLATE "C" PRIMARY KEY CHECK (name <> ''),
    options jsonb NOT NULL
);
