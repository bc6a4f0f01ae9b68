package trip

import (
	"cmp"
	"regexp"
	"strings"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// A route planner knows tasks, not places. Three orders for one shop are three tasks, and
// tomorrow's task 1 is somewhere else. So a place is known by where it is and whom it serves.

var orderNumber = regexp.MustCompile(`(?i)\b(order|job|task|delivery|pickup|shipment|invoice|parcel|po|so|auftrag|bestellung|lieferung|` +
	`commande|livraison|pedido|entrega|ordine)\b[ #:._-]*(no|nr)?[ #:._-]*[a-z-]{0,4}\d[\w/-]*`)

// CustomerIn is a task's description without the number of its order: "Acme" in "Acme, order 1047". It may be empty.
func CustomerIn(description string) string {
	if !orderNumber.MatchString(description) {
		return description
	}
	rest := orderNumber.ReplaceAllString(description, "")
	rest = strings.NewReplacer("()", "", "[]", "").Replace(rest)
	return strings.Trim(rest, " ,;:-–/|")
}

// LastingID is an id for a customer's place that is the same in every day's file. It is empty if neither is known.
func LastingID(customer string, p model.Position) string {
	const longestCoordinates = 50
	if len(customer) > value.MaxIDBytes-longestCoordinates {
		customer = strings.ToValidUTF8(customer[:value.MaxIDBytes-longestCoordinates], "")
	}
	if !p.Known() {
		return customer
	}
	return strings.TrimSpace(customer + " " + Coordinates(Rounded(p)))
}

// CustomerID is a customer's name as an id, or empty if it is too long for one.
func CustomerID(customer string) string {
	if len(customer) > value.MaxIDBytes {
		return ""
	}
	return customer
}

// JoinTasks readies consecutive tasks at one place to be one visit. Unlike a stop list's rows, each takes its own
// time, so the first is given the time of them all.
func JoinTasks(tasks []model.Stop) []model.Stop {
	for i := len(tasks) - 1; i > 0; i-- {
		if before := &tasks[i-1]; before.ID == tasks[i].ID {
			before.Name = cmp.Or(before.Name, tasks[i].Name)
		}
	}
	model.AddUpVisitTimes(tasks)
	return tasks
}
