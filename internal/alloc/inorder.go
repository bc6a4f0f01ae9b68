package alloc

import "fairmile/internal/solve/tsp"

// InOrder is FixedOrder for a tour that is known already: the one that visits
// the nodes of legs in their own order. It solves nothing, and takes microseconds.
func InOrder(legs [][]float64) ([]float64, error) {
	matrix, err := tsp.NewMatrix(legs)
	if err != nil {
		return nil, err
	}
	tour := make(tsp.Tour, len(legs)-1)
	for i := range tour {
		tour[i] = i + 1
	}
	return proportional(fixedOrderValues(matrix, tour), "fixed-order values").Shares, nil
}
