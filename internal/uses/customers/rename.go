package customers

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// maxNameLength is in characters.
const maxNameLength = 200

// Rename names the whole customer that an id or a name stands for. No import replaces the name, unless it is empty.
func (m Merger) Rename(ctx context.Context, customer, name string) (store.Customer, error) {
	name = strings.TrimSpace(name)
	if utf8.RuneCountInString(name) > maxNameLength || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return store.Customer{}, model.Errorf(model.ErrInvalid, "a customer's name is one line of at most %d characters", maxNameLength)
	}
	whole, err := m.Store.FindCustomer(ctx, customer)
	if err != nil {
		return store.Customer{}, err
	}
	if err := m.Store.PutCustomer(ctx, whole.ID, name); err != nil {
		return store.Customer{}, err
	}
	return m.Store.Customer(ctx, whole.ID)
}
