package web

import (
	"cmp"
	"fmt"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/render/document"
	"fairmile/internal/store"
)

func importURL(id int64) string { return fmt.Sprint("/imports/", id) }

// importRecordPage shows what is on record of one import.
func (s *site) importRecordPage(r *request) (response, error) {
	imported, err := r.uses.Store.Import(r.Context(), r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	v := importRecordView{Import: imported, When: s.localTime(imported.CreatedAt), Who: actorName(imported.CreatedBy)}
	if imported.Planning != nil {
		v.Unserved = unservedTable(r, imported.Planning.Unserved)
	}
	return s.render(r, "import-record", "Import of "+imported.File, v)
}

type importRecordView struct {
	store.Import
	When, Who string
	Unserved  table
}

// plannedCell says whether an import was planned, and leads to the orders that it left out.
func plannedCell(imported store.Import) cell {
	if imported.Planning == nil {
		return cell{}
	}
	if unserved := len(imported.Planning.Unserved); unserved > 0 {
		return linked(model.Counted(unserved, "order")+" unserved", importURL(imported.ID))
	}
	return linked("Every order", importURL(imported.ID))
}

// unservedBehind lists the orders that a week's page lacks. run is nil if the week has no figures yet.
func unservedBehind(r *request, latest store.Revision, run *store.Run) ([]store.UnservedOrder, error) {
	if run == nil {
		return r.uses.Store.UnservedIn(r.Context(), latest.Week, latest.Number)
	}
	unserved, err := r.uses.Store.UnservedByRun(r.Context(), run.ID)
	return unserved[run.ID], err
}

// noteUnserved has the page's banner name the weeks in which a plan left out some of a subject's orders.
func noteUnserved(r *request, subject store.Subject) error {
	weeks, err := r.uses.Store.UnservedWeeks(r.Context(), store.HistoryQuery{Subject: subject})
	for _, week := range weeks {
		r.planned.Add(week.Week, model.PlanMark{UnservedOrders: week.Orders})
	}
	return err
}

func unservedTable(r *request, orders []store.UnservedOrder) table {
	return newTable(r, "unserved", "Unserved orders", orders, func(order store.UnservedOrder) row {
		return row{
			{"Order", text(model.Label(order.Location, order.Name))},
			{"Day", cell{Text: shortDate(order.Date), Class: "whole"}},
			{"Customer", text(order.Customer)},
			{"Quantity", optionalNumber(order.Quantity)},
			{"Revenue", optionalNumber(order.Revenue)},
			{"Why", prose(withoutFlags(order.Reason))},
		}
	})
}

func optionalNumber(value *decimal.Decimal) cell {
	if value == nil {
		return cell{}
	}
	return number(document.FormatDecimal(value.String()))
}
