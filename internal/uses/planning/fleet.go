package planning

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
)

// vehicles finds the groups that could serve a list: the file's own, or else each class of the settings at each depot.
// The options win over both. The groups have no rates yet, unless the file gives them some.
func (p Planner) vehicles(list model.OrderList, options Options) ([]model.VehicleGroup, error) {
	options = options.forOrders(list.Orders)
	if len(list.Vehicles) > 0 {
		return overridden(list.Vehicles, options)
	}
	fleet, err := options.Apply(p.Fleet)
	if err != nil {
		return nil, err
	}
	classes := p.classes(fleet, list.Orders)
	if fleet.Count != 0 && len(classes) > 1 {
		return nil, errSharedCount(classes)
	}
	depots := slices.SortedFunc(slices.Values(list.Depots), func(a, b model.Depot) int { return compareIDs(a.ID, b.ID) })

	var groups []model.VehicleGroup
	for _, depot := range depots {
		for _, class := range classes {
			limits := fleet.For(class)
			limits.Count = cmp.Or(limits.Count, fleet.Count)
			hours, isOpen := limits.Hours().Intersect(depot.Hours)
			if isOpen && limits.IsAt(depot.ID) {
				groups = append(groups, model.VehicleGroup{Class: class, Start: depot.Location, End: &depot.Location, Limits: limits, Hours: hours})
			}
		}
	}
	if len(groups) == 0 {
		return nil, errNoVehicles(list)
	}
	return groups, nil
}

// classes lists those of the settings. If they name none, the classes are those that the orders ask for, and one
// without a name for the other orders. Where only named classes have rates, those take the place of that one.
func (p Planner) classes(fleet model.Fleet, orders []model.Order) []string {
	if len(fleet.Vehicles) > 0 {
		return fleet.Classes()
	}
	cards := p.Rates
	if len(cards) == 0 {
		cards = p.FallbackRates
	}
	var priced []string
	for _, card := range cards {
		priced = append(priced, card.Vehicle)
	}
	if len(priced) == 0 || slices.Contains(priced, "") {
		priced = []string{""}
	}

	var classes []string
	if slices.ContainsFunc(orders, func(o model.Order) bool { return o.Vehicles == nil }) {
		classes = priced
	}
	for _, order := range orders {
		classes = append(classes, order.Vehicles...)
	}
	slices.Sort(classes)
	return slices.Compact(classes)
}

func errNoVehicles(list model.OrderList) error {
	var depots []string
	for _, depot := range list.Depots {
		depots = append(depots, depot.ID)
	}
	if len(depots) == 0 {
		return model.Errorf(model.ErrInvalid, "%s has no depot; %s", list.File, model.Wording{
			Commands: "name one with --depot",
			Pages:    "name one in the settings below",
		})
	}
	return model.Errorf(model.ErrInvalid, "no vehicle class is kept at the depot %s, or none works while it is open; %s", model.QuotedFew(depots), model.Wording{
		Commands: "check the classes' depots and hours in the settings",
		Pages:    "ask your admin to give it vehicles",
	})
}

// overridden returns a file's vehicles with the limits that the options give.
func overridden(groups []model.VehicleGroup, options Options) ([]model.VehicleGroup, error) {
	given, err := options.limits()
	if err != nil {
		return nil, err
	}
	groups = slices.Clone(groups)
	for i := range groups {
		group := &groups[i]
		sharesDepot := func(other model.VehicleGroup) bool { return other.Start.ID == group.Start.ID }
		if given.Count != 0 && slices.ContainsFunc(groups[:i], sharesDepot) {
			return nil, model.Errorf(model.ErrInvalid,
				"the file has several kinds of vehicle at %q, so one number of vehicles can't serve; change the file's own", group.Start.ID)
		}
		group.Limits = given.Or(group.Limits)
		if options.Hours != "" {
			group.Hours = given.Hours()
		}
	}
	return groups, nil
}
