package importing

import (
	"context"
	"errors"
	"maps"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/intake"
)

// orderFile is a file that has been read as orders.
type orderFile struct {
	ingest.Orders
	source ingest.File
	// read has the options that it was read with, a saved mapping's among them.
	read      ingest.Options
	prospects ingest.ProspectSign
}

func (im Importer) readOrders(ctx context.Context, in ingest.Input, opts Options) (orderFile, error) {
	read, err := im.readOptions(ctx, opts)
	if err != nil {
		return orderFile{}, err
	}
	file := orderFile{source: in.Routes, read: read}
	if sign := ingest.FindProspectSign(ctx, in.Routes, read); !sign.OrdersToo {
		file.prospects = sign
	}
	file.Orders, err = ingest.ReadOrders(ctx, in, read)
	if file.prospects.Certain {
		return file, refuseProspects(in.Routes, file.prospects, err)
	}
	return file, err
}

func (f orderFile) lacksDates() bool {
	return slices.ContainsFunc(f.Orders.Orders, func(order model.Order) bool { return order.Date.IsZero() })
}

// placesOf points to every location of a list, so that each can be filled in.
func placesOf(list *model.OrderList) []*model.Location {
	var places []*model.Location
	for i := range list.Orders {
		places = append(places, &list.Orders[i].Location)
	}
	for i := range list.Depots {
		places = append(places, &list.Depots[i].Location)
	}
	for i := range list.Vehicles {
		group := &list.Vehicles[i]
		places = append(places, &group.Start)
		if group.End != nil {
			places = append(places, group.End)
		}
	}
	return places
}

// idsAt lists the ids of some places, each once.
func idsAt(places []*model.Location) []string {
	ids := make([]string, len(places))
	for i, place := range places {
		ids[i] = place.ID
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// matricesAmong loads the legs that stored matrices have among the orders' places, the newest matrix first.
// It leaves out a matrix that has no more of those legs than a newer one, since a year's imports may each have stored one.
func (im Importer) matricesAmong(ctx context.Context, orders ingest.Orders, prefer roads.Preference) ([]roads.StoredMatrix, error) {
	if orders.Distances.Kind != "" || prefer == roads.OnlyRouter || prefer == roads.OnlyCoordinates {
		return nil, nil
	}
	locations := idsAt(placesOf(&orders.OrderList))
	ids, err := im.Store.MatricesWith(ctx, locations)
	if err != nil {
		return nil, err
	}
	var matrices []roads.StoredMatrix
	mostLegs := 0
	for _, id := range ids {
		if mostLegs == len(locations)*(len(locations)-1) {
			break
		}
		matrix, err := im.Store.MatrixAmong(ctx, id, locations)
		if err != nil {
			return nil, err
		}
		if legs := matrix.Len(); legs > mostLegs {
			mostLegs = legs
			matrices = append(matrices, roads.StoredMatrix{ID: id, Matrix: matrix})
		}
	}
	return matrices, nil
}

// refuseDriven refuses orders for a location that a stored route was driven to on the order's date.
func refuseDriven(ctx context.Context, s *store.Reader, orders []model.Order) error {
	ordered := map[model.Date]map[string]bool{}
	for _, order := range orders {
		if ordered[order.Date] == nil {
			ordered[order.Date] = map[string]bool{}
		}
		ordered[order.Date][order.ID] = true
	}
	var repeats []intake.Repeat
	for _, date := range slices.SortedFunc(maps.Keys(ordered), model.Date.Compare) {
		routes, err := drivenOn(ctx, s, date)
		if err != nil {
			return err
		}
		if repeat, found := intake.AlreadyDriven(date, ordered[date], routes); found {
			repeats = append(repeats, repeat)
		}
	}
	if len(repeats) == 0 {
		return nil
	}
	return model.Errorf(model.ErrConflict, "nothing was imported, because driven routes already deliver to %s, and a plan would count them twice; %s",
		intake.DescribeRepeats(repeats), model.Wording{
			Commands: "leave those orders out, withdraw the routes, or say --add-to-driven if these are further deliveries. " +
				"With --replace-week the plan replaces all of the week's routes",
			Pages: "leave those orders out, or withdraw the routes on the week's page",
		})
}

// drivenOn loads the driven routes that a date has now.
func drivenOn(ctx context.Context, s *store.Reader, date model.Date) ([]*model.Route, error) {
	latest, err := s.Revision(ctx, date.Week(), 0)
	if errors.Is(err, model.ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	heads, err := s.RouteHeads(ctx, latest.ID, store.Paging{})
	if err != nil {
		return nil, err
	}
	driven := slices.DeleteFunc(heads.Items, func(head store.RouteHead) bool { return head.Planned || head.Date != date })
	routes, err := s.Routes(ctx, keysOf(driven))
	return slices.Collect(maps.Values(routes)), err
}
