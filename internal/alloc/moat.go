package alloc

import (
	"context"
	"slices"

	"fairmile/internal/solve/tsp"
)

// moat shares each moat's width equally among the stops within it (Faigle,
// Fekete, Hochstättler and Kern 1998).
func (g *Game) moat(ctx context.Context) (Result, error) {
	if g.moatWidths == nil {
		moats, err := tsp.Moats(ctx, g.matrix.Symmetrised())
		if err != nil {
			return Result{}, err
		}
		g.moatWidths = make([]float64, g.Len())
		for _, moat := range moats {
			for _, node := range moat.Nodes {
				g.moatWidths[node-1] += moat.Width / float64(len(moat.Nodes))
			}
		}
	}
	r := proportional(g.moatWidths, "widths of the moats")
	g.noteSymmetrised(&r, "Moats")
	return r, nil
}

// blend mixes the shares of Moat and Depot.
func (g *Game) blend(ctx context.Context, opts Options) (Result, error) {
	r, err := g.moat(ctx)
	if err != nil {
		return Result{}, err
	}
	depot := g.depot()
	for i, share := range depot.Shares {
		r.Shares[i] = float64(opts.BlendWeight*r.Shares[i]) + float64((1-opts.BlendWeight)*share)
	}
	r.Notes = slices.Concat(r.Notes, depot.Notes)
	return r, nil
}

func (g *Game) noteSymmetrised(r *Result, what string) {
	if !g.matrix.Symmetric() {
		r.Notes = append(r.Notes, what+" need symmetry, so each leg was taken at the greater of its two directions.")
	}
}
