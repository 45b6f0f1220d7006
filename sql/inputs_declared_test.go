package sql

import (
	"slices"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func TestTheDeclaredVolumeIsOfTheFullestFilingOfTheLastMonthFiled(t *testing.T) {
	EachDatabase(t, func(t *testing.T, url string) {
		NoError(t, opened(t, optionsFor(t, url)).Write(t.Context(), func(tx *Tx) error {
			NoError(t, tx.SaveContracts([]billing.Contract{{ID: "now"}, {ID: "earlier"}, {ID: "later"}}))
			file := func(id billing.ContractID, month, received string, count int, wattHours int64) {
				hours := billing.NewHours(Month(month))
				copy(hours, slices.Repeat(billing.Hours{wattHours}, count))
				filing := billing.Filing{Month: Month(month), ReceivedAt: Moment(received + " 10:00"), OnTime: true, Hours: hours}
				_, _, err := tx.SaveFilings(filing.Month, []ContractFiling{{id, filing}})
				NoError(t, err)
			}
			file("now", "2025-03", "2025-02-01", 100, 9000)
			file("now", "2025-04", "2025-03-02", 10, 2000)
			file("now", "2025-04", "2025-03-01", 10, 1000)
			file("now", "2025-04", "2025-03-03", 5, 7000)
			file("earlier", "2025-01", "2024-12-01", 10, 3000)
			file("earlier", "2025-02", "2025-01-01", 10, 4000)
			file("later", "2025-05", "2025-04-01", 10, 5000)
			volumes := Must(tx.DeclaredVolumes(Month("2025-04"), []billing.ContractID{"now", "earlier", "later"}))(t)
			Equal(t, "volumes", volumes, "map[earlier:{40.000 10} now:{20.000 10}]")
			return nil
		}))
	})
}
