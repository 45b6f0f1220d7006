package desk_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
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
			inApril = "квітень 2025 р. 06.06.2025 08:00 2 1 500,000 9 000,00 0 0"
			inMay   = "травень 2025 р. 12.06.2025 08:00 1 1 100,000 6 600,00 0 0"
		)
		Contains(o.t, try(heading+april), inApril)
		Lacks(o.t, try(heading+april), "травень")
		Contains(o.t, try(heading+may+april), inApril, inMay)
		Contains(o.t, try(ZipOf(o.t, heading+april, heading+may)), inApril, inMay)

		// March is before the first month, and June is still to be metered.
		o.load("contracts", "contract,start\n1,2025-03-01\n")
		notBilled := try(fmt.Sprintf("eic,date,hour,kwh\n%s,2025-03-01,1,5\n%[1]s,2025-06-01,1,5\n", eic(1)))
		Contains(o.t, notBilled, "червень 2025 р. 12.07.2025 08:00 0 0 1", "Місяці у файлі: березень 2025 р., червень 2025 р.")
		Lacks(o.t, notBilled, "Розрахунок березень", "квітень 2025", "травень")

		// A settled contract is in the corrections alone.
		o.meter(1, 900)
		o.run(jobs.Settle)
		Contains(o.t, try(heading+april), "квітень 2025 р. Через 10 хв після підтвердження 1 500,000 3 000,00 0 0", "Коригування, грн 600,00")
	})
}
