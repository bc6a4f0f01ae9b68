package store

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"fairmile/internal/model"
)

// DigestScheme says what a run's digest and its games' digests cover. A run keeps the scheme that it was
// started with, so a released scheme must never change. To cover more, add one, and make it the latest.
type DigestScheme int16

const (
	// figuresScheme covers the inputs, the settings, the engine and every figure. Each of its games is one route.
	figuresScheme DigestScheme = 1
	// gamesScheme also covers the methods' versions, the vehicles' limits, each game's kind and total,
	// the routes' notes, and the legs that a road server gave.
	gamesScheme DigestScheme = 2

	// LatestScheme is the one that a new run gets.
	LatestScheme = gamesScheme
)

// InputsDigest covers a revision and the rates of its routes, given in order of date and id.
func InputsDigest(revision Revision, routes []PricedRoute) model.Digest {
	h := model.NewHasher("inputs").Digest(model.DigestOf(revision.Digest))
	for _, route := range routes {
		h.Digest(route.Card.Digest())
	}
	return h.Sum()
}

// RunDigest covers what a run was started with, and its games' digests in order of their first routes' date and id.
func RunDigest(run RunHead, games []model.Digest) model.Digest {
	var h *model.Hasher
	if run.DigestScheme == figuresScheme {
		h = model.NewHasher("run").Int(int64(run.Engine))
	} else {
		h = model.NewHasher(fmt.Sprint("run ", run.DigestScheme))
		h.Digest(run.Versions().Digest())
		if run.Fleet != nil { // It is nil here only if the run was tampered with, and then the digest won't match.
			h.Digest(run.Fleet.Digest())
		}
	}
	h.Digest(model.DigestOf(run.InputsDigest))
	h.Digest(run.Settings.Digest())
	for _, game := range games {
		h.Digest(game)
	}
	return h.Sum()
}

// sealedRoute is what a game's digest covers of one of its routes. Warnings and the text of a failure are
// left out, because they can name a file's rows and columns, and those must never change a digest.
type sealedRoute struct {
	split        model.Split
	failed       bool
	alternatives []StoredAlternative
	legsDigest   []byte
}

// gameDigest seals a game, whose routes are given in order of date and id.
func gameDigest(scheme DigestScheme, kind model.GameKind, total model.Components, routes []sealedRoute) model.Digest {
	// The first scheme can describe only a game that is one route and no more. Any other gets a digest that can't match.
	if scheme == figuresScheme && kind == model.RouteGame && len(routes) == 1 && total == routes[0].split.Cost {
		return routes[0].figuresDigest()
	}
	h := model.NewHasher(fmt.Sprint("game ", scheme)).Text(string(kind)).Components(total)
	for _, route := range routes {
		notes := mapSlice(route.split.Notes, withoutFileName)
		h.Digest(route.figuresDigest())
		h.Int(int64(len(notes))).Text(notes...)
		h.Text(string(route.legsDigest))
	}
	return h.Sum()
}

// gapNote matches the start of the one note that names a file: that about a pair which a matrix lacks.
var gapNote = regexp.MustCompile(`^the matrix .*? has no way from `)

// withoutFileName keeps what a file was called out of a digest.
func withoutFileName(note string) string {
	return gapNote.ReplaceAllLiteralString(note, "the matrix has no way from ")
}

// figuresDigest covers the route's split, and the alternatives that came with it.
func (r sealedRoute) figuresDigest() model.Digest {
	h := model.NewHasher("outcome").Digest(r.split.Digest()).Flag(r.failed)
	byBasis := func(a, b StoredAlternative) int { return cmp.Compare(a.Basis, b.Basis) }
	for _, alternative := range slices.SortedFunc(slices.Values(r.alternatives), byBasis) {
		h.Digest(alternative.Digest())
	}
	return h.Sum()
}
