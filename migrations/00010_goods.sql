-- A stop may have a cost of goods, which a margin takes off its revenue.

-- +goose Up
ALTER TABLE stops ADD goods numeric;

-- The goods, in major units, of the customer's stops that have both a revenue and goods, and how many those are.
-- No stop had goods until now, so the defaults are the true sums of the runs that are already stored.
ALTER TABLE customer_totals ADD goods numeric, ADD goods_stops integer NOT NULL DEFAULT 0;

-- A history reads the index alone, so the columns join it.
DROP INDEX customer_totals_history;
CREATE INDEX customer_totals_history ON customer_totals (customer) INCLUDE (run_id, stops, unallocated_stops, travel, detour, vehicle,
    service, adjustment, amount_low, amount_high, quantity, revenue, has_margin, estimate, proven, distances, warned_stops, goods, goods_stops);

-- A stated gross margin is applied to each stop that has no goods. A history finds those in this index alone.
DROP INDEX stops_customer_route_id_idx;
CREATE INDEX stops_by_customer ON stops (customer, route_id) INCLUDE (revenue, goods);
ALTER TABLE stops SET (autovacuum_vacuum_insert_scale_factor = 0.01);
