package joblist_test

import (
	"fmt"
	"slices"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
)

func TestEachJobFollowsItsInputs(t *testing.T) {
	names := joblist.Names()
	for job, inputs := range map[string][]string{
		"invoice": {"prices", "inbox"}, "settle": {"prices", "inbox"}, "penalties": {"rates", "settle"}, "vat": {"settle"}, "notify": {"invoice", "penalties"},
	} {
		for _, input := range inputs {
			Equal(t, job+" after "+input, slices.Contains(names[:slices.Index(names, job)], input), "true")
		}
	}
}

func TestAJobIsFoundByItsName(t *testing.T) {
	for job, want := range map[joblist.Job]string{"prices": "true false", "settle": "true true", "backup": "false false"} {
		entry, exists := joblist.Find(job)
		Equal(t, string(job)+" exists, and needs the supplier", fmt.Sprint(exists, entry.NeedsSupplier), want)
	}
}
