-- Customers that are read as one, what points to likely twins, and where a customer's name came from.

-- +goose Up

-- A merge has one customer's stops read as another's. No stop changes, so a merge can be undone, and that is the
-- only change that its row ever has. Merges form trees: the customer that one goes into may be merged in its turn.
CREATE TABLE customer_merges (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    customer    text COLLATE "C" NOT NULL REFERENCES customers,
    merged_into text COLLATE "C" NOT NULL REFERENCES customers,
    created_by  text NOT NULL,
    created_at  timestamptz NOT NULL,
    undone_by   text,
    undone_at   timestamptz,
    CHECK (customer <> merged_into),
    CHECK ((undone_by IS NULL) = (undone_at IS NULL))
);
CREATE UNIQUE INDEX ON customer_merges (customer) WHERE undone_at IS NULL;
CREATE INDEX ON customer_merges (customer);
CREATE INDEX ON customer_merges (merged_into);

CREATE TRIGGER permanent BEFORE DELETE OR TRUNCATE ON customer_merges EXECUTE FUNCTION refuse_change();
CREATE TRIGGER undone_once BEFORE UPDATE ON customer_merges FOR EACH ROW
    WHEN (OLD.undone_at IS NOT NULL OR to_jsonb(OLD) - '{undone_at, undone_by}'::text[] <> to_jsonb(NEW) - '{undone_at, undone_by}'::text[])
    EXECUTE FUNCTION refuse_change();

-- The merges that were in force at a moment.
CREATE FUNCTION merges_at(known_at timestamptz) RETURNS SETOF customer_merges
LANGUAGE sql STABLE AS $$
    SELECT * FROM customer_merges WHERE created_at <= known_at AND (undone_at IS NULL OR undone_at > known_at)
$$;

-- The date of the file that gave the name. A later file may replace such a name, but not one that a person gave.
ALTER TABLE customers ADD named_on date;

-- Every customer that a location's stops have had, and the first route to say so. No figure depends on it:
-- it spares the search for twins a pass over years of stops.
CREATE TABLE location_customers (
    location    text COLLATE "C" NOT NULL,
    customer    text COLLATE "C" NOT NULL,
    first_route bigint NOT NULL,
    PRIMARY KEY (location, customer)
);
INSERT INTO location_customers SELECT location, customer, min(route_id) FROM stops GROUP BY location, customer;

-- Imports take turns, so a look in the index can stand in for ON CONFLICT, which is slower.
-- The plan is kept as the table grows, so it must not be made for an empty one.
-- +goose StatementBegin
CREATE FUNCTION note_location_customers() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
BEGIN
    INSERT INTO location_customers
    SELECT * FROM (SELECT location, customer, min(route_id) FROM added GROUP BY location, customer) pair
    WHERE NOT EXISTS (SELECT FROM location_customers known WHERE (known.location, known.customer) = (pair.location, pair.customer) OFFSET 0)
    ORDER BY location, customer;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER note_customers AFTER INSERT ON stops REFERENCING NEW TABLE AS added EXECUTE FUNCTION note_location_customers();

-- Pairs that look like twins, and that a person has said are not. This only keeps them off the list of twins.
CREATE TABLE dismissed_twins (
    customer   text COLLATE "C" NOT NULL REFERENCES customers,
    other      text COLLATE "C" NOT NULL REFERENCES customers,
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (customer, other),
    CHECK (customer < other)
);
