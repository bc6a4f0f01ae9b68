package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// markUsed marks the cache entries in found as used. Once an hour is enough
// for eviction, and spares most reads a write.
const markUsed = `touched AS (
	UPDATE coalition_cache SET used_at = now() WHERE key IN (
		SELECT key FROM coalition_cache WHERE key IN (SELECT key FROM found) AND used_at < now() - interval '1 hour'
		FOR UPDATE SKIP LOCKED))`

// Cached returns the cache entry with a key, or nil.
func (s *Store) Cached(ctx context.Context, key model.Digest) ([]byte, error) {
	found, err := all(ctx, s.to(model.Compute), pgx.RowTo[[]byte], `
		WITH found AS (SELECT key, data FROM coalition_cache WHERE key = $1), `+markUsed+`
		SELECT data FROM found`, key[:])
	if len(found) == 0 {
		return nil, err
	}
	return found[0], err
}

// CachedBlocks returns a game's own block of coalition costs, and those of the
// games that share most of its locations.
func (s *Store) CachedBlocks(ctx context.Context, key model.Digest, locations []string) ([][]byte, error) {
	// A block with less than two thirds in common holds hardly a coalition that recurs.
	return all(ctx, s.to(model.Compute), pgx.RowTo[[]byte], `
		WITH near AS (
			SELECT DISTINCT block.* FROM unnest($2::text[]) mine (location), LATERAL (
				SELECT key, locations, used_at FROM coalition_cache WHERE locations IS NOT NULL AND locations[1] = location
				UNION ALL
				SELECT key, locations, used_at FROM coalition_cache WHERE locations IS NOT NULL AND locations[2] = location
				OFFSET 0 -- by index, even while the table is young
			) block
		), found AS (
			SELECT key, (SELECT data FROM coalition_cache WHERE key = near.key) AS data
			FROM near, LATERAL (SELECT count(*) AS shared FROM unnest(locations) l WHERE l = ANY($2)) overlap
			WHERE 3 * shared >= 2 * greatest(cardinality(locations), cardinality($2))
			ORDER BY key = $1 DESC, shared DESC, used_at DESC LIMIT 3
		), `+markUsed+`
		SELECT data FROM found`, key[:], locations)
}

// PutCached stores a cache entry. Locations are given for a block of coalition costs.
func (s *Store) PutCached(ctx context.Context, key model.Digest, locations []string, data []byte) error {
	return s.to(model.Compute).exec(ctx, `
		INSERT INTO coalition_cache (key, locations, data) VALUES ($1, $2, $3)
		ON CONFLICT (key) DO UPDATE SET data = excluded.data, used_at = now()`, key[:], locations, data)
}

// EvictCache deletes the entries least recently used until the rest fit in maxBytes, and counts them.
func (s *Store) EvictCache(ctx context.Context, maxBytes int64) (int64, error) {
	evicted, err := s.to(model.Operate).execCount(ctx, `
		DELETE FROM coalition_cache WHERE key IN (
			SELECT key FROM (
				SELECT key, sum(octet_length(data)) OVER (ORDER BY used_at DESC, key) AS bytes FROM coalition_cache
			) newest_first WHERE bytes > $1)`, maxBytes)
	if err != nil || evicted == 0 {
		return 0, err
	}
	// A private cluster may never be up long enough for autovacuum to free the space.
	return evicted, s.to(model.Operate).exec(ctx, `VACUUM (SKIP_LOCKED) coalition_cache`)
}
