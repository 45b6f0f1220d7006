package desk_test

import (
	"fmt"
	"testing"

	"rakhunok/internal/people"
	. "rakhunok/internal/testenv"
	"rakhunok/jobs"
)

func TestAMeterFilesDryRunGoesByItsOwnMonthsAndContracts(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		o.contracts(3)
		o.at("2025-06-05")
		o.load("meters", "eic,month,kwh\n%s,2025-04,900\n%[1]s,2025-05,900\n", eic(3))
		clerk := o.hire(clerkName, people.Clerk)
		try := func(file string) screen { return clerk.fill("import", "kind", "meters", "file", file) }
		const heading = "eic,month,kwh\n"
		april, may := eic(1)+",2025-04,1000\n"+eic(2)+",2025-04,500\n", eic(1)+",2025-05,1100\n"
		const (
			inApril = "за квітень 2025 р. Готових договорів 2 Обсяг, кВт·год 1 500,000 З ПДВ, грн 9 000,00 Було б затримано 0"
			inMay   = "за травень 2025 р. Готових договорів 1 Обсяг, кВт·год 1 100,000 З ПДВ, грн 6 600,00 Було б затримано 0"
		)
		Contains(o.t, try(heading+april), inApril)
		Lacks(o.t, try(heading+april), "травень")
		Contains(o.t, try(heading+may+april), inApril, inMay)
		Contains(o.t, try(ZipOf(o.t, heading+april, heading+may)), inApril, inMay)

		// March is before the first month, and June is not over.
		o.load("contracts", "contract,start\n1,2025-03-01\n")
		notBilled := try(fmt.Sprintf("eic,date,hour,kwh\n%s,2025-03-01,1,5\n%[1]s,2025-06-01,1,5\n", eic(1)))
		Contains(o.t, notBilled, "Ще нічого не збережено")
		Lacks(o.t, notBilled, "Готових договорів")

		// A settled contract is in the corrections alone.
		o.meter(1, 900)
		o.run(jobs.Settle)
		Contains(o.t, try(heading+april), "Готових договорів 1 Обсяг, кВт·год 500,000 З ПДВ, грн 3 000,00 Було б затримано 0", "Коригування, грн 600,00")
	})
}
