package whatif

import (
	"cmp"
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// addition is a prospect with the visits that it needs.
type addition struct {
	Prospect
	field field
	// customerName is that of the customer that the prospect belongs to, if it is a stored one with a name.
	customerName string
	visits       []*visit
}

// place is the location of all the addition's visits.
func (a *addition) place() model.Location { return a.visits[0].stop.Location }

// newAddition makes the visits of a valid prospect. It may take the id of a served location only if that is removed.
func (b *baseline) newAddition(f field, p Prospect, removed bool) (*addition, error) {
	if b.hasLocation(p.Location) && !removed {
		id := field{path: f.path + ".location", label: f.label}
		return nil, id.invalidf("%s serves it already; to change its visits, reschedule it", b.run.Week)
	}
	position, err := p.Position()
	if err != nil {
		return nil, err
	}
	stop := model.Stop{
		Location:       model.Location{ID: p.Location, Name: p.Name, Customer: cmp.Or(p.Customer, p.Location), Position: position},
		Quantity:       model.Nullable(p.Quantity),
		Revenue:        model.Nullable(p.Revenue),
		Goods:          model.Nullable(p.goods()),
		ServiceMinutes: model.Nullable(p.ServiceMinutes).Decimal,
		Window:         p.Window.Window,
		Sizes:          p.Sizes.list(),
	}
	dates := b.datesOf(p.Weekdays)
	if len(dates) == 0 {
		dates = make([]model.Date, max(1, p.VisitsPerWeek)) // A zero date means any day.
	}
	added := &addition{Prospect: p, field: f}
	for _, date := range dates {
		added.visits = append(added.visits, &visit{field: f, stop: stop, takesUsualTime: p.ServiceMinutes == nil, date: date, routeID: p.Route})
	}
	return added, nil
}

// completeFromStore gives each prospect that lacks a position the stored one and its name, if there is one.
// A former customer has one. It also looks up the names of the prospects' customers.
func (b *baseline) completeFromStore(ctx context.Context, additions []*addition) error {
	var withoutPosition, customers []string
	for _, added := range additions {
		if !added.place().Position.Known() {
			withoutPosition = append(withoutPosition, added.Location)
		}
		if added.Customer != "" {
			customers = append(customers, added.Customer)
		}
	}
	if len(withoutPosition)+len(customers) == 0 {
		return nil
	}
	directory, err := b.store.StandingDirectory(ctx, withoutPosition)
	if err != nil {
		return err
	}
	names, err := b.store.CustomerIndexOf(ctx, customers)
	if err != nil {
		return err
	}
	for _, added := range additions {
		stored := directory[added.Location]
		added.customerName = names.GivenName(added.Customer)
		for _, v := range added.visits {
			v.stop.Position = cmp.Or(v.stop.Position, stored.Position)
			v.stop.Name = cmp.Or(v.stop.Name, stored.Name)
		}
	}
	return nil
}

// withDoubt adds to the reason why a place can't be visited that its position looks wrong, if it does.
// A refusal has no warnings, and a mistyped position is then its likeliest cause.
func (t territory) withDoubt(err error, place model.Location) error {
	doubt := t.doubt(place)
	for _, kind := range []error{model.ErrInvalid, roads.ErrUnavailable} {
		if doubt != "" && errors.Is(err, kind) {
			return model.Errorf(kind, "%v. %s", err, doubt)
		}
	}
	return err
}
