package demo

import (
	"time"

	"fairmile/internal/model"
)

// depot stands on an industrial estate in the south-east of Leeds.
var depot = model.Location{ID: "DEPOT", Name: "Synthetic Wholesale, Leeds depot", Position: model.LatLon(53.7815, -1.4985)}

// setting is a kind of place, and how the shops there trade.
type setting struct {
	// spreadMetres is the farthest that a shop lies from the centre, north-south or east-west.
	spreadMetres int
	// minCases and maxCases bound a shop's usual order.
	minCases, maxCases int
	chainPercent       int
	// feePercent of shops cost money to park at.
	feePercent int
}

var (
	centre  = setting{spreadMetres: 600, minCases: 9, maxCases: 28, chainPercent: 25, feePercent: 35}
	suburb  = setting{spreadMetres: 900, minCases: 8, maxCases: 32, chainPercent: 25}
	town    = setting{spreadMetres: 800, minCases: 10, maxCases: 36, chainPercent: 25, feePercent: 4}
	village = setting{spreadMetres: 250, minCases: 3, maxCases: 11}
)

// area is a real neighbourhood, town or village.
type area struct {
	name     string
	lat, lon float64
	setting  setting
	shops    int
}

// round is a territory that one vehicle serves on fixed days.
type round struct {
	id    string
	days  []time.Weekday
	areas []area
	// hired rounds are driven by a haulier, whose invoice is the route's actual cost.
	hired bool
}

var (
	monWedFri = []time.Weekday{time.Monday, time.Wednesday, time.Friday}
	tueThuSat = []time.Weekday{time.Tuesday, time.Thursday, time.Saturday}
	monThu    = []time.Weekday{time.Monday, time.Thursday}
	tueFri    = []time.Weekday{time.Tuesday, time.Friday}
)

var rounds = []round{
	{id: "ARCADES", days: []time.Weekday{time.Wednesday}, areas: []area{
		{"Briggate", 53.7985, -1.5420, centre, 13},
		{"Park Square", 53.7995, -1.5525, centre, 9},
	}},
	{id: "HEADINGLEY", days: monWedFri, areas: []area{
		{"Hyde Park", 53.8120, -1.5660, suburb, 7},
		{"Headingley", 53.8210, -1.5770, suburb, 9},
		{"Kirkstall", 53.8160, -1.6010, suburb, 4},
		{"Horsforth", 53.8380, -1.6390, suburb, 6},
	}},
	{id: "ROUNDHAY", days: tueThuSat, areas: []area{
		{"Harehills", 53.8130, -1.5130, suburb, 7},
		{"Chapel Allerton", 53.8290, -1.5380, suburb, 8},
		{"Oakwood", 53.8260, -1.5080, suburb, 5},
		{"Moortown", 53.8460, -1.5330, suburb, 5},
		{"Harewood", 53.8995, -1.5120, village, 1},
	}},
	{id: "GARFORTH", days: monThu, areas: []area{
		{"Cross Gates", 53.8070, -1.4520, suburb, 7},
		{"Garforth", 53.7920, -1.3880, town, 5},
		{"Kippax", 53.7670, -1.3710, town, 3},
		{"Sherburn in Elmet", 53.7950, -1.2490, town, 3},
		{"Aberford", 53.8290, -1.3430, village, 1},
	}},
	{id: "MORLEY", days: tueFri, areas: []area{
		{"Beeston", 53.7720, -1.5620, suburb, 5},
		{"Morley", 53.7460, -1.6010, town, 6},
		{"Batley", 53.7140, -1.6340, town, 4},
		{"Dewsbury", 53.6910, -1.6310, town, 5},
	}},
	{id: "BRADFORD", days: monWedFri, areas: []area{
		{"Armley", 53.7980, -1.5900, suburb, 4},
		{"Pudsey", 53.7960, -1.6630, suburb, 5},
		{"Bradford", 53.7950, -1.7530, centre, 10},
		{"Shipley", 53.8330, -1.7770, town, 5},
		{"Bingley", 53.8480, -1.8380, town, 3},
	}},
	{id: "WAKEFIELD", days: tueThuSat, areas: []area{
		{"Rothwell", 53.7490, -1.4780, suburb, 4},
		{"Wakefield", 53.6830, -1.4990, centre, 10},
		{"Normanton", 53.7000, -1.4160, town, 3},
		{"Pontefract", 53.6910, -1.3120, town, 5},
		{"Castleford", 53.7220, -1.3550, town, 4},
	}},
	{id: "CALDER", days: monThu, areas: []area{
		{"Brighouse", 53.7030, -1.7830, town, 4},
		{"Halifax", 53.7230, -1.8620, town, 7},
		{"Huddersfield", 53.6460, -1.7830, town, 6},
		{"Hebden Bridge", 53.7420, -2.0130, village, 2},
		{"Holmfirth", 53.5700, -1.7870, village, 1},
	}},
	{id: "WHARFEDALE", days: tueFri, areas: []area{
		{"Guiseley", 53.8750, -1.7120, town, 4},
		{"Otley", 53.9050, -1.6920, town, 5},
		{"Ilkley", 53.9250, -1.8220, town, 5},
		{"Skipton", 53.9620, -2.0160, town, 4},
		{"Grassington", 54.0715, -1.9980, village, 2},
		{"Kettlewell", 54.1465, -2.0470, village, 1},
	}},
	{id: "HARROGATE", days: monWedFri, areas: []area{
		{"Wetherby", 53.9290, -1.3860, town, 5},
		{"Harrogate", 53.9930, -1.5400, town, 11},
		{"Knaresborough", 54.0090, -1.4660, town, 4},
		{"Ripon", 54.1360, -1.5240, town, 4},
		{"Pateley Bridge", 54.0860, -1.7590, village, 2},
		{"Masham", 54.2225, -1.6560, village, 1},
	}},
	{id: "YORK", days: tueThuSat, areas: []area{
		{"Tadcaster", 53.8840, -1.2620, town, 3},
		{"Acomb", 53.9550, -1.1280, suburb, 5},
		{"York", 53.9600, -1.0810, centre, 12},
		{"Haxby", 54.0140, -1.0730, town, 3},
		{"Easingwold", 54.1210, -1.1930, village, 2},
		{"Helmsley", 54.2465, -1.0610, village, 1},
	}},
	{id: "SELBY", days: []time.Weekday{time.Wednesday}, hired: true, areas: []area{
		{"Selby", 53.7810, -1.0720, town, 6},
		{"Goole", 53.7060, -0.8790, town, 3},
		{"Howden", 53.7455, -0.8680, village, 2},
		{"Snaith", 53.6910, -1.0290, village, 1},
	}},
}
