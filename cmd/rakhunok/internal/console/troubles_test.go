package console

import (
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
	"rakhunok/sql"
)

func TestASourceThatFailsIsATroubleWhileItsDataIsStillFresh(t *testing.T) {
	status := jobs.Status{Sources: []jobs.SourceStatus{{Name: "NBU rate"}}}
	Equal(t, "with all well", troublesOf(status, true), "[]")
	status.Sources[0].Contact = sql.Contact{Problem: "timeout"}
	Equal(t, "with the source down", troublesOf(status, true), "[fetching fails for NBU rate]")
}
