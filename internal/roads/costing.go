package roads

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// CostingOptions is the [router.costing_options] table of the settings. It describes the vehicle
// to Valhalla, under Valhalla's own names. A nil field leaves the server's default.
type CostingOptions struct {
	// Height, Width and Length are in metres.
	Height *float64 `koanf:"height" json:"height,omitempty"`
	Width  *float64 `koanf:"width"  json:"width,omitempty"`
	Length *float64 `koanf:"length" json:"length,omitempty"`
	// Weight and AxleLoad are in tonnes.
	Weight    *float64 `koanf:"weight"     json:"weight,omitempty"`
	AxleLoad  *float64 `koanf:"axle_load"  json:"axle_load,omitempty"`
	AxleCount *int     `koanf:"axle_count" json:"axle_count,omitempty"`
	Hazmat    *bool    `koanf:"hazmat"     json:"hazmat,omitempty"`
	// TopSpeed is in km/h.
	TopSpeed *int `koanf:"top_speed" json:"top_speed,omitempty"`

	// These preferences run from 0, which avoids such roads, to 1, which favours them.
	UseHighways      *float64 `koanf:"use_highways"       json:"use_highways,omitempty"`
	UseTolls         *float64 `koanf:"use_tolls"          json:"use_tolls,omitempty"`
	UseFerry         *float64 `koanf:"use_ferry"          json:"use_ferry,omitempty"`
	UseLivingStreets *float64 `koanf:"use_living_streets" json:"use_living_streets,omitempty"`
	UseTracks        *float64 `koanf:"use_tracks"         json:"use_tracks,omitempty"`
	UseTruckRoute    *float64 `koanf:"use_truck_route"    json:"use_truck_route,omitempty"`

	ExcludeUnpaved *bool `koanf:"exclude_unpaved" json:"exclude_unpaved,omitempty"`
	Shortest       *bool `koanf:"shortest"        json:"shortest,omitempty"`
}

func (o CostingOptions) isSet() bool { return o != CostingOptions{} }

// faults checks each option against Valhalla's range for it. The server doesn't refuse a
// value outside that range, such as a weight in kilograms: it uses its default instead.
func (o CostingOptions) faults() []error {
	return slices.Concat(
		rangeFault("height", o.Height, 0, 10, " metres"),
		rangeFault("width", o.Width, 0, 10, " metres"),
		rangeFault("length", o.Length, 0, 50, " metres"),
		rangeFault("weight", o.Weight, 0, 100, " tonnes"),
		rangeFault("axle_load", o.AxleLoad, 0, 40, " tonnes"),
		rangeFault("axle_count", o.AxleCount, 2, 20, ""),
		rangeFault("top_speed", o.TopSpeed, 10, 252, " km/h"),
		rangeFault("use_highways", o.UseHighways, 0, 1, ""),
		rangeFault("use_tolls", o.UseTolls, 0, 1, ""),
		rangeFault("use_ferry", o.UseFerry, 0, 1, ""),
		rangeFault("use_living_streets", o.UseLivingStreets, 0, 1, ""),
		rangeFault("use_tracks", o.UseTracks, 0, 1, ""),
		rangeFault("use_truck_route", o.UseTruckRoute, 0, 1, ""),
	)
}

func rangeFault[T int | float64](name string, value *T, least, most T, unit string) []error {
	if value == nil || least <= *value && *value <= most {
		return nil
	}
	return []error{fmt.Errorf("router.costing_options.%s is %v; it must be from %v to %v%s", name, *value, least, most, unit)}
}

// label lists the options that are set in alphabetical order, as in "height=4,weight=40".
// Answers are stored under it, so its form must never change.
func (o CostingOptions) label() (string, error) {
	encoded, err := json.Marshal(o)
	if err != nil {
		return "", err
	}
	var values map[string]json.RawMessage
	if err := json.Unmarshal(encoded, &values); err != nil {
		return "", err
	}
	var options []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		options = append(options, name+"="+string(values[name]))
	}
	return strings.Join(options, ","), nil
}
