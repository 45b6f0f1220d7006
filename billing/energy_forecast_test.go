package billing_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func TestDeclarationDeadlines(t *testing.T) {
	for offer, want := range map[billing.OfferName]string{
		"dam-indexed": "03-15 09:00:00", "fixed-price": "03-15 09:00:00", "cost-plus": "03-06 23:59:59", "all-in": "03-10 23:59:59",
		"imbalance-share": "03-27 23:59:59", // Monday the 31st, Friday the 28th, Thursday the 27th
	} {
		Equal(t, string(offer), offers()[offer].DeclarationDeadline(Month("2025-04"), billing.Calendar{}).Format("01-02 15:04:05"), want)
	}
}

func TestAnAmendmentChangesOnlyHoursStillOpen(t *testing.T) {
	for _, c := range []struct {
		offer               billing.OfferName
		consent             billing.Consent
		received, firstOpen string
	}{
		{"dam-indexed", "", "2025-04-10 08:00", "2025-04-11 1"},
		{"dam-indexed", "", "2025-04-10 08:01", "2025-04-12 1"},
		{"fixed-price", "", "2025-04-10 10:00", "2025-04-10 14"}, // the hour from 13:00
		{"fixed-price", "", "2025-04-10 10:01", "2025-04-10 15"},
		{"imbalance-share", "", "2025-04-10 15:00", "2025-04-12 1"}, // Thursday is two working days before Saturday to Monday
		{"imbalance-share", "", "2025-04-10 15:01", "2025-04-15 1"},
		{"cost-plus", "", "2025-04-08 23:00", "2025-04-10 1"},
		{"cost-plus", billing.AcceptedLate, "2025-04-08 15:00", "2025-04-09 1"},
		{"cost-plus", billing.AcceptedInEmergency, "2025-04-08 15:00", "2025-04-08 18"},
		{"all-in", "", "2025-04-08 12:00", "2025-04-13 1"},
	} {
		s := newScene(t, c.offer, "2025-04")
		filing := s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 1), ReceivedAt: Moment(c.received), Consent: c.consent})
		Equal(t, fmt.Sprint(c), fmt.Sprint(s.Month.Hour(filing.OpenFrom)), c.firstOpen)
	}
	s := newScene(t, "dam-indexed", "2025-04")
	_, err := s.Offer.File(s.Contract, billing.Submission{Month: s.Month, ReceivedAt: Moment("2025-04-02 10:00"), Consent: billing.AcceptedLate}, s.Calendar)
	Contains(t, err, `no deadline for amendments accepted as "late"`)
}

func TestPlanningUsesTheDeclarationAndSettlingTheAmendment(t *testing.T) {
	s := newScene(t, "imbalance-share", "2025-04", "margin_factor", "1")
	s.point(billing.GroupA, flat(s.Month, 10), noTotal)
	s.declare(s.Month, flat(s.Month, 99))
	s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 10), ReceivedAt: Moment("2025-03-27 23:59")})
	late := s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 13), ReceivedAt: Moment("2025-04-17 15:01")})
	Equal(t, "left", late.Left(), "504 hours (2025-04-01 to 2025-04-21)")
	Equal(t, "planned on the last file in time", s.plan("2025-04-20 09:00")[0].Volume, "7200.000")
	doc := s.settle()
	// From the 22nd, 216 hours × 3 kWh more: 0.2 × 0.648 MWh × 6000 / 7.2 = 108; + 5000 + 700.
	Equal(t, "settled", doc.Lines[0].Price, "5808.00")
	Contains(t, doc.Notes, "amended")
}

func TestTheLastDeclarationCarriesOver(t *testing.T) {
	carried := func(from, to string, change func(billing.Hours)) billing.Document {
		s := newScene(t, "dam-indexed", to)
		hours := flat(Month(from), 0)
		change(hours)
		s.declare(Month(from), hours)
		s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 50), ReceivedAt: (s.Month - 1).Day(15).At(9, 1)})
		doc := s.plan((s.Month - 1).Day(22).String() + " 09:00")[0]
		Contains(t, doc.Notes, "that of "+from+" stands")
		return doc
	}
	// 28 February stands for 28 to 31 March. Its 24th hour has no place on the 30th.
	Equal(t, "a longer month", carried("2025-02", "2025-03", func(h billing.Hours) { h[671] = 1000 }).Volume, "3.000")
	// 30 March's last hour, its 23rd, also stands for the 24th of 30 April. The 31st is dropped.
	Equal(t, "a longer day", carried("2025-03", "2025-04", func(h billing.Hours) { h[718], h[719] = 1000, 7000 }).Volume, "2.000")
	// The 24th hour of the 26th also stands for its 25th, two months on.
	Equal(t, "autumn", carried("2025-08", "2025-10", func(h billing.Hours) { h[26*24-1] = 1000 }).Volume, "2.000")
}

func TestAFirstForecastAfterTheDeadline(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	plan := func() error {
		in := s.inputs()
		in.IssuedAt = Moment("2025-04-03 09:00")
		_, err := billing.Plan(in)
		return err
	}
	wantHold(t, plan(), billing.NeedsForecast, "came by 2025-03-15 09:00")
	s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 1), ReceivedAt: Moment("2025-04-01 07:00")})
	wantHold(t, plan(), billing.NeedsForecast, "lacks 24 hours (2025-04-01 hours 1-24)")
	s.Filings = nil
	s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 1), ReceivedAt: Moment("2025-03-20 12:00")})
	Contains(t, s.plan("2025-03-22 09:00")[0].Notes, "came after the deadline")
}

func TestAMonthlyFigureIsSpreadEvenlyAndKeepsItsTotal(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-03")
	s.file(billing.Submission{Month: s.Month, Total: 1000_000, ReceivedAt: Moment("2025-02-01 10:00")})
	var volumes []billing.Energy
	for _, doc := range s.plan("2025-02-22 09:00") {
		volumes = append(volumes, doc.Volume)
	}
	// 1000 × 240 / 743 = 323.0148; × 480 / 743 = 646.0296.
	Equal(t, "instalments", volumes, "[323.015 323.015 353.970]")
}

func TestARepeatedFileAddsNothing(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	at := func(received string, kwh int64) billing.Filing {
		return Must(s.Offer.File(s.Contract, billing.Submission{Month: s.Month, Hours: flat(s.Month, kwh), ReceivedAt: Moment(received)}, s.Calendar))(t)
	}
	Equal(t, "the same file later", at("2025-03-20 10:00", 1).Repeats([]billing.Filing{at("2025-03-01 10:00", 1)}), "true")
	Equal(t, "other figures", at("2025-03-20 10:00", 2).Repeats([]billing.Filing{at("2025-03-01 10:00", 1)}), "false")
	Equal(t, "its true, earlier time", at("2025-03-01 10:00", 1).Repeats([]billing.Filing{at("2025-03-20 10:00", 1)}), "false")
}
