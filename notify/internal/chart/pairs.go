package chart

import "github.com/shopspring/decimal"

// Paired scales pairs of figures of one unit alike, and returns their heights and the grid. A figure below zero has no height.
func Paired(pairs [][2]decimal.Decimal) (heights [][2]float64, grid []GridLine) {
	var most float64
	for _, pair := range pairs {
		most = max(most, pair[0].InexactFloat64(), pair[1].InexactFloat64())
	}
	step := roundStep(most)
	height := func(figure decimal.Decimal) float64 { return max(figure.InexactFloat64(), 0) / (gridLines * step) }
	for _, pair := range pairs {
		heights = append(heights, [2]float64{height(pair[0]), height(pair[1])})
	}
	return heights, gridOf(step, step)
}
