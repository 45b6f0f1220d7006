package timeline_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/timeline"
)

func TestALineAgreesWithAValueForEachDay(t *testing.T) {
	const days = 20
	random := rand.New(rand.NewPCG(12, 1))
	for range 200 {
		var line timeline.Line[int32, int]
		var want [days]int
		for step := range 8 {
			first, last, value := random.Int32N(days), random.Int32N(days), random.IntN(3)
			before := fmt.Sprint(line)
			revised := line.With(timeline.Span[int32, int]{First: first, Last: last, Value: value})
			if value == 0 {
				revised = line.Without(first, last)
			}
			Equal(t, "the line that was revised", line, before)
			for day := first; day <= last; day++ {
				want[day] = value
			}
			line = revised
			if step%2 == 0 {
				line = line.Joined(func(a, b int) bool { return a == b })
			}
		}
		var got [days]int
		for i, span := range line {
			Equal(t, "spans in order", span.First <= span.Last && (i == 0 || line[i-1].Last < span.First), "true")
			for day := span.First; day <= span.Last; day++ {
				got[day] = span.Value
			}
		}
		Equal(t, "days", got, fmt.Sprint(want))
	}
}
