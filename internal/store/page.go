package store

import (
	"encoding/base64"
	"encoding/json"

	"fairmile/internal/model"
)

// Paging asks for one page of a list. The zero Paging asks for all of it.
type Paging struct {
	// Cursor is the Next of the page before.
	Cursor string
	Limit  int
}

// Page is part of a list.
type Page[T any] struct {
	Items []T    `json:"items" nullable:"false"`
	Next  string `json:"next_cursor,omitempty" doc:"Pass as cursor to get the next page. Absent on the last."`
}

// paginate pages by key rather than offset, so that a write between two
// requests neither repeats nor skips an item. query lists the items that come
// after a key, and may stop at limit. The zero key is the start, and a nil limit is none.
func paginate[T, K any](p Paging, keyOf func(T) K, query func(after K, limit *int) ([]T, error)) (Page[T], error) {
	var after K
	if p.Cursor != "" {
		raw, err := base64.RawURLEncoding.DecodeString(p.Cursor)
		if err != nil || json.Unmarshal(raw, &after) != nil {
			return Page[T]{}, model.Errorf(model.ErrInvalid, "the cursor is not one that this list gave out")
		}
	}
	var limit *int
	if p.Limit > 0 {
		limit = new(p.Limit + 1) // one more tells whether there is a next page
	}
	items, err := query(after, limit)
	if err != nil || limit == nil || len(items) < *limit {
		return Page[T]{Items: items}, err
	}
	items = items[:p.Limit]
	raw, err := json.Marshal(keyOf(items[p.Limit-1]))
	return Page[T]{Items: items, Next: base64.RawURLEncoding.EncodeToString(raw)}, err
}

// PageOf cuts a page out of a list that is computed whole, in the same order each time.
func PageOf[T any](items []T, p Paging) (Page[T], error) {
	var start uint
	return paginate(p, func(T) uint { return start + uint(p.Limit) }, func(after uint, limit *int) ([]T, error) {
		start = min(after, uint(len(items)))
		rest := items[start:]
		if limit != nil {
			rest = rest[:min(*limit, len(rest))]
		}
		return rest, nil
	})
}
