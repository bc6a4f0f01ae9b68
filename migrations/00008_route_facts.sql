-- What a file says about a route besides its stops.

-- +goose Up

ALTER TABLE routes
    -- The legs as driven, each with from, to, km and perhaps minutes, where the route's distances come from them.
    ADD own_legs jsonb,
    -- What looked wrong when the route was read, a sentence each.
    ADD warnings text[],
    ADD CHECK ((distances = 'own-legs') = (own_legs IS NOT NULL));
