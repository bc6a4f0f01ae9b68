package vrplib

import (
	"maps"
	"regexp"
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// refusedRules are the sections and keywords that state a rule which a plan would break, with what they say.
var refusedRules = map[string]string{
	"RELEASE_TIME":                     "goods are not ready when the depot opens",
	"RELEASE_TIME_SECTION":             "goods are not ready when the depot opens",
	"PICKUP_AND_DELIVERY_SECTION":      "goods go from one customer to another",
	"MUTUALLY_EXCLUSIVE_GROUP_SECTION": "only one customer of each group is served",
	"GVRP_SET_SECTION":                 "only one customer of each group is served",
	"GTSP_SET_SECTION":                 "only one customer of each group is served",
	"FIXED_EDGES_SECTION":              "some legs must be driven",
	"EDGE_DATA_SECTION":                "only some legs exist",
	"DRAFT_LIMIT_SECTION":              "a customer limits the load on board",
	"ENERGY_CAPACITY":                  "vehicles must recharge",
}

// refusedTypes are the values of TYPE that do the same.
var refusedTypes = map[string]string{
	"VRPB":   "a route makes all its deliveries before it collects",
	"VRPBTW": "a route makes all its deliveries before it collects",
	"SOP":    "some nodes come before others",
}

// forgoneChoices are the sections that allow something which a plan does without, with what the plan does.
var forgoneChoices = map[string]string{
	"PRIZE_SECTION":                 "every customer is served, whatever its prize",
	"VEHICLES_RELOAD_DEPOT_SECTION": "each vehicle makes one trip, and never reloads",
	"VEHICLES_MAX_RELOADS_SECTION":  "each vehicle makes one trip, and never reloads",
	"VEHICLES_MAX_RELOADS":          "each vehicle makes one trip, and never reloads",
}

// plainKeywords say nothing of the problem, or are read with the nodes.
var plainKeywords = []string{
	"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"SERVICE_TIME",
}

// checkRules accounts for all that the instance says beyond what has been read for planning.
func (in *instance) checkRules() {
	const cannotKeep = "%s says that %s, which the planner can't keep to; take it out to plan without it"
	kind := in.spec["TYPE"]
	if rule, ok := refusedTypes[kind.text]; ok {
		in.Problem(source.Spot{Row: kind.line}, cannotKeep, "TYPE "+kind.text, rule)
	}
	in.checkStrays()
	unread := in.unreadLines()
	var unknown []string
	for _, name := range slices.Sorted(maps.Keys(unread)) {
		at := source.Spot{Row: unread[name]}
		if rule, ok := refusedRules[name]; ok {
			in.Problem(at, cannotKeep, name, rule)
		} else if instead, ok := forgoneChoices[name]; ok {
			in.Notice(at, "%s is left out, so %s", name, instead)
		} else {
			unknown = append(unknown, name)
		}
	}
	if len(unknown) > 0 {
		in.Notice(source.Spot{}, "Fairmile doesn't know %s, so the plan may break a limit that is stated there", value.Quoted(unknown))
	}
}

var limitWithoutColon = regexp.MustCompile(`^(CAPACITY|DISTANCE|SERVICE_TIME|VEHICLES\w*)[\s=]+(\S.*)`)

// checkStrays refuses a limit that would be passed over for want of a colon.
func (in *instance) checkStrays() {
	for _, stray := range in.strays {
		if match := limitWithoutColon.FindStringSubmatch(stray.text); match != nil {
			in.Problem(source.Spot{Row: stray.line, Value: stray.text},
				`the line lacks a colon; write it as "%s : %s"`, value.Clip(match[1]), value.Clip(match[2]))
		}
	}
}

// unreadLines finds the line of each section and keyword that hasn't been read, and says more than 0.
func (in *instance) unreadLines() map[string]int {
	lines := map[string]int{}
	for _, name := range in.unreadSections() {
		if s := in.sections[name]; !s.isAllZero() {
			lines[name] = s.line
		}
	}
	for name, given := range in.spec {
		if !in.read[name] && !slices.Contains(plainKeywords, name) && !isZero(given.text) {
			lines[name] = given.line
		}
	}
	return lines
}

// isAllZero reports whether every line has only zeros after the number of its node or vehicle.
func (s section) isAllZero() bool {
	for _, fields := range s.lines {
		if slices.ContainsFunc(fields[1:], func(text string) bool { return !isZero(text) }) {
			return false
		}
	}
	return true
}

func isZero(text string) bool {
	number, err := strconv.ParseFloat(text, 64)
	return err == nil && number == 0
}
