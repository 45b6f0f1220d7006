package payments_test

import (
	"testing"

	"rakhunok/fetch"
	"rakhunok/fetch/payments"
	. "rakhunok/internal/dev/testenv"
)

func TestAPaymentsTimeIsReadWhereItIsGiven(t *testing.T) {
	for cells, want := range map[string]string{
		"25.04.2025;":                "00:00:00",
		"25.04.2025;16:10":           "16:10:00",
		"25.04.2025;15:00:31":        "15:00:31",
		"25.04.2025;3:10:00 PM":      "15:10:00",
		"25.04.2025 16:10:05;":       "16:10:05",
		"2025-04-25T13:10:00Z;":      "16:10:00",
		"25.04.2025;25.04.2025 9:05": "09:05:00",
		"25.04.2025;після обіду":     "00:00:00",
	} {
		statement := Must(payments.Read(fetch.FileOf("f", []byte("Дата;Час проводки;Сума;ЄДРПОУ;Призначення\n"+cells+";100;99000028;за світло\n")), options))(t)
		Equal(t, cells, statement.Payments[0].Date.String()+" "+statement.Payments[0].Time.String(), "2025-04-25 "+want)
	}
}
