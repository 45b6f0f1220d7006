package paging_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/paging"
)

func TestAPageKnowsWhetherAnotherFollows(t *testing.T) {
	for page, want := range map[paging.Page]string{
		{Number: 0, Size: 2}: "[1 2] true", {Number: 1, Size: 2}: "[3 4] false", {Number: 1, Size: 3}: "[4] false", {Number: 5, Size: 2}: "[] false",
	} {
		Equal(t, fmt.Sprint(page), fmt.Sprint(paging.Of(page, []int{1, 2, 3, 4})), want)
	}
	Equal(t, "a query asks for one row more", paging.Page{Number: 2, Size: 50}.Clause(), " LIMIT 51 OFFSET 100")
}
