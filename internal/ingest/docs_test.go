package ingest

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/testkit/refdata"
)

// The manual's examples are all one trip of two stops and 12 km. Each one's fence says whether it is routes, orders or a matrix.
func TestTheManualIsTrue(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(refdata.ModuleRoot(t), "docs", "input.md"))
	must(t, err)
	examples := map[string][]*File{}
	for _, match := range regexp.MustCompile("(?s)```\\w+ ([a-z ]+)\n(.*?)```").FindAllStringSubmatch(string(manual), -1) {
		examples[match[1]] = append(examples[match[1]], file("example", match[2]))
	}
	var inputs []Input
	for _, routes := range examples["routes"] {
		inputs = append(inputs, Input{Routes: *routes})
	}
	for _, matrix := range examples["matrix"] {
		inputs = append(inputs, Input{Routes: *examples["routes"][0], Distances: matrix})
		inputs = append(inputs, Input{Routes: *examples["routes without distances"][0], Distances: matrix})
	}
	equal(t, len(inputs), 12)

	for _, in := range inputs {
		batch := mustRead(t, in, Options{})
		chooser := roads.Chooser{Given: roads.StoredMatrix{Matrix: batch.Matrix}}
		must(t, chooser.Bind(batch.Routes, new(model.Problems)))
		equal(t, len(batch.Routes), 1)
		equal(t, len(batch.Routes[0].Stops), 2)
		equal(t, roads.Resolver{Matrix: batch.Matrix}.Driven(batch.Routes[0]).Km(), 12)
	}
	orders := mustReadOrders(t, Input{Routes: *examples["orders"][0]}, Options{})
	equal(t, orderLines(orders), "DC 06:00-18:00\n2026-12-14 Fir 12 08:00-12:00 weight=240\n2026-12-14 Oak 3 until 10:00 weight=45")
	wantNotice(t, orders.Notices, "")
	wantNotice(t, mustRead(t, Input{Routes: *examples["routes"][0], Distances: examples["matrix"][0]}, Options{}).Notices, "")
}
