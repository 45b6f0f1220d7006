package billing_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func TestHoursFollowTheClockChanges(t *testing.T) {
	for month, want := range map[string]string{"2025-03": "743", "2025-10": "745", "2024-02": "696", "2025-02": "672", "2025-07": "744"} {
		Equal(t, month, Month(month).Hours(), want)
	}
	Equal(t, "spring", Date("2025-03-30").Hours(), "23")
	Equal(t, "autumn", Date("2025-10-26").Hours(), "25")
	Equal(t, "the hour after 25 days and 24 hours", fmt.Sprint(Month("2025-10").Hour(25*24+24)), "2025-10-26 25")
	Equal(t, "the day after", Date("2025-10-27").FirstHour(), "625")
	Equal(t, "23:30 UTC is tomorrow in Kyiv", billing.DateOf(Moment("2025-07-02 02:30").UTC()), "2025-07-02")
}

func TestWorkingDays(t *testing.T) {
	friday := Date("2025-04-18")
	Equal(t, "plain", billing.Calendar{}.AddWorkingDays(friday, 1), "2025-04-21")
	Equal(t, "a day off", billing.Calendar{DaysOff: []billing.Date{friday + 3}}.AddWorkingDays(friday, 1), "2025-04-22")
	Equal(t, "a working Saturday", billing.Calendar{WorkingDays: []billing.Date{friday + 1}}.AddWorkingDays(friday, 1), "2025-04-19")
	Equal(t, "back", billing.Calendar{}.AddWorkingDays(friday+3, -2), "2025-04-17")
	// Ten working days after Friday the 18th end on 2 May.
	Equal(t, "disconnection", billing.Calendar{}.EarliestDisconnection(friday), "2025-05-05")
}

func TestFinalDueDates(t *testing.T) {
	for _, c := range []struct {
		name, month, issued, due string
		offer                    billing.OfferName
		daysOff                  []billing.Date
	}{
		{"the 15th comes before 3 working days", "2025-03", "2025-04-12 09:00", "2025-04-15", "dam-indexed", nil},
		{"Sunday the 15th moves back to Friday", "2025-05", "2025-06-12 09:00", "2025-06-13", "dam-indexed", nil},
		{"but never before the issue date", "2025-05", "2025-06-14 09:00", "2025-06-14", "dam-indexed", nil},
		{"a listed day off moves it too", "2025-03", "2025-04-12 09:00", "2025-04-14", "dam-indexed", []billing.Date{Date("2025-04-15")}},
		{"issued on the 15th, it drops that date: 16, 17, 18", "2025-03", "2025-04-15 09:00", "2025-04-18", "dam-indexed", nil},
		{"3 working days end on the last banking day, the 30th", "2025-03", "2025-04-25 09:00", "2025-04-29", "dam-indexed", nil},
		{"5 days end on Sunday and run to Monday, before 5 working days", "2025-03", "2025-04-15 09:00", "2025-04-21", "cost-plus", nil},
		{"a fixed Sunday does not move", "2025-05", "2025-06-12 09:00", "2025-06-15", "cost-plus", nil},
		{"received on Thursday before 16:00", "2025-03", "2025-04-10 15:59", "2025-04-17", "all-in", nil},
		{"sent at 16:00, received on Friday", "2025-03", "2025-04-10 16:00", "2025-04-18", "all-in", nil},
		{"the 20th comes first", "2025-03", "2025-04-16 09:00", "2025-04-20", "all-in", nil},
	} {
		s := newScene(t, c.offer, c.month, "k", "1", "service_fee", "0")
		s.IssuedAt, s.Calendar.DaysOff, s.SupplierVolume = Moment(c.issued), c.daysOff, 1
		s.point(billing.GroupA, flat(s.Month, 1), noTotal)
		s.declare(s.Month, flat(s.Month, 1))
		Equal(t, c.name, s.settle().Due, c.due)
	}
}

func TestALatePlannedInvoiceGetsTheGeneralTerm(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-04")
	s.declare(s.Month, flat(s.Month, 10))
	var due []billing.Date
	for _, doc := range s.plan("2025-04-10 09:00") {
		due = append(due, doc.Due)
	}
	// The 10th is not after the issue date, so 5 working days: the 17th. Sunday the 20th moves to the 18th,
	// and the 30th, the last banking day, to the 29th.
	Equal(t, "due dates", due, "[2025-04-17 2025-04-18 2025-04-29]")
	Equal(t, "invoices once the month is over", len(s.plan("2025-05-01 09:00")), "0")
}

func TestProlongation(t *testing.T) {
	c := billing.Contract{Term: billing.Period{From: Date("2024-01-01"), To: Date("2024-02-29")}}
	Equal(t, "not prolonged", c.Supplied(), "2024-01-01..2024-02-29")
	c.Prolong = billing.ProlongedMonthly
	Equal(t, "supplied", c.Supplied(), "2024-01-01..")
	Equal(t, "by the month", c.TermEnd(Date("2024-05-02")), "2024-05-31")
	c.Prolong = billing.ProlongedYearly
	Equal(t, "by the year", c.TermEnd(Date("2024-05-02")), "2025-02-28")
}

func readCSV(t *testing.T, name string) [][]string {
	return Must(csv.NewReader(bytes.NewReader(ReadData(t, name))).ReadAll())(t)[1:]
}

func TestIdentifierVectors(t *testing.T) {
	for _, row := range readCSV(t, "data/identifiers.csv") {
		var err error
		switch row[0] {
		case "eic":
			_, err = billing.ParseEIC(row[1])
		case "iban":
			_, err = billing.ParseIBAN(row[1])
		default:
			_, err = billing.ParseTaxCode(row[1])
		}
		Equal(t, row[0]+" "+row[1], err == nil, row[2])
	}
}

func TestIdentifiersAsPeopleTypeThem(t *testing.T) {
	Equal(t, "Cyrillic В and a space", Must(billing.ParseEIC("62z0000000 00001В"))(t), "62Z000000000001B")
	Equal(t, "dropped zeros", Must(billing.ParseTaxCode("32106"))(t), "00032106")
	Equal(t, "an IBAN in groups", Must(billing.ParseIBAN("ua02 3004 6500 0002 6034 0000 0000 1"))(t), "UA023004650000026034000000001")
	for _, phone := range []string{"+38 (050) 123-45-67", "0501234567", "501234567", "380501234567"} {
		Equal(t, phone, Must(billing.ParsePhone(phone))(t), "+380501234567")
	}
	Equal(t, "emails", Must(billing.ParseEmails("A@example.com; b@example.com,a@example.com"))(t), "[a@example.com b@example.com]")
	for _, bad := range []string{"a@example.com\r\nBcc: b@example.com", "nobody", "a@host"} {
		if _, err := billing.ParseEmails(bad); err == nil {
			t.Errorf("%q was taken for an address", bad)
		}
	}
}
