package reports

import (
	"fmt"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
)

// lack is why a report leaves out a contract, or some of its hours.
type lack struct {
	contract billing.Contract
	what     tabular.Words
}

// withLacks adds the table of what is left out, and a remark when there is any.
func withLacks(report tabular.Report, lacks []lack) tabular.Report {
	report.Tables = append(report.Tables, tabular.Of("lacking", "Не враховано", lacks, func(row *tabular.Row, l lack) {
		row.Consumer(l.contract.ID, l.contract.Consumer)
		row.Word("lacks", "Чого бракує", l.what)
	}))
	if count := len(lists.Distinct(lacks, func(l lack) billing.ContractID { return l.contract.ID })); count > 0 {
		report.Remarks = append(report.Remarks, tabular.Words{
			English:   fmt.Sprintf("the figures leave out %s, wholly or in part; --part lacking says why", message.Count(count, "contract")),
			Ukrainian: fmt.Sprintf("Договорів, не врахованих повністю або частково: %d. Причини наведено на аркуші «Не враховано».", count),
		})
	}
	return report
}

// scaledRatio returns part / whole × 10^exponent to two decimals, or nil where whole is zero.
func scaledRatio(part, whole decimal.Decimal, exponent int32) *decimal.Decimal {
	if whole.IsZero() {
		return nil
	}
	return new(part.Shift(exponent).DivRound(whole, 2))
}
