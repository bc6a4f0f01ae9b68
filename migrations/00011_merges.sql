-- Customers that are read as one, and where a customer's name came from.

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

-- A later file may replace a name that a file gave, but not one that a person did.
ALTER TABLE customers ADD name_imported boolean NOT NULL DEFAULT false;
