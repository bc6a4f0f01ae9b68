package api

import "fairmile/internal/model"

// StatedGrossMargin is the part of a query that states a gross margin.
type StatedGrossMargin struct {
	GrossMargin model.GrossMargin `query:"gross_margin" minimum:"1" maximum:"100" doc:"In percent of revenue. It stands in for the cost of goods at stops that have none. The default is the configured one."`
}
