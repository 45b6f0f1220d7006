package billing_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/text/uk"
)

func weighings(doc billing.Document) (all []billing.Weighing) {
	for _, note := range doc.Notes {
		if note.Kind == billing.TariffWeighted {
			all = append(all, note.By)
		}
	}
	return all
}

func TestAChangedTariffIsWeightedByWhatIsKnownAndSaysSo(t *testing.T) {
	// 10 MWh at 3,500, and a tariff of 700 that is 1,000 from 16 April.
	inParts := func(second string) func(*scene) {
		return func(s *scene) {
			s.point(billing.GroupB, nil, noTotal)
			s.Readings[0].Totals = map[billing.Date]billing.Energy{Date("2025-04-01"): 7500_000, Date(second): 2500_000}
		}
	}
	for want, meter := range map[string]func(*scene){
		"4350.00 [days]":       func(s *scene) { s.point(billing.GroupB, nil, 10000) },
		"4350.00 [hours]":      func(s *scene) { s.point(billing.GroupA, flat(s.Month, 10), noTotal) },
		"4275.00 [parts]":      inParts("2025-04-16"),
		"4331.25 [parts days]": inParts("2025-04-21"), // a quarter of the first part, and all of the second
	} {
		s := newScene(t, "fixed-price", "2025-04")
		s.rate("transmission", "2025-04-16..", "1000")
		meter(s)
		doc := s.settle()
		Equal(t, "the price and its notes", fmt.Sprint(doc.Lines[0].Price, " ", weighings(doc)), want)
	}
}

func TestADocumentThatWentByDaysStillVerifies(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-04")
	s.rate("transmission", "2025-04-16..", "1000")
	s.point(billing.GroupB, nil, 10000)
	old := s.settle()
	old.Basis.SumsParts, old.Basis.Readings[0].Totals = true, map[billing.Date]billing.Energy{Date("2025-04-01"): 7500_000, Date("2025-04-16"): 2500_000}
	NoError(t, old.Verify())

	s.Readings, s.Earlier = old.Basis.Readings, []billing.Summary{old.Summary}
	correction, _, err := billing.Correct(s.inputs(), old, true)
	NoError(t, err)
	Equal(t, "its correction", fmt.Sprint(correction.Charge, " ", correction.Notes[0].Kind), "-900.00 weighing-changed")
}

func onOwnRate(t *testing.T) *scene {
	s := newScene(t, "fixed-price", "2025-04")
	text := strings.ReplaceAll(s.Offer.Text(), "formula: fixed_price", "formula: contract_price") + "rates: {contract_price: tariff}\n"
	s.Offer = Must(billing.ParseOffer("own", "own.yaml", text))(t)
	s.point(billing.GroupB, nil, 3000)
	s.point(billing.GroupB, nil, 1000)
	s.Points[1].VoltageClass = "2"
	return s
}

func TestAnOwnRateGoesByTheNarrowestRowOfEachPoint(t *testing.T) {
	for rows, want := range map[string]string{
		"=4000":                              "4700.00 []",
		"=4000 :d:2=8000":                    "5700.00 [site]",
		"=4000 ::2=8000 :other:1=9000":       "5700.00 [site]",
		":d:=4000 ::2=6000":                  "4700.00 []",
		":d:1=4000 :d:2=8000 :d:=1 ::1=2 =3": "5700.00 [site]",
	} {
		s := onOwnRate(t)
		for row := range strings.FieldsSeq(rows) {
			place, value, _ := strings.Cut(row, "=")
			s.rate("contract_price"+place, "2025-01-01..", value)
		}
		doc := s.settle()
		Equal(t, rows, fmt.Sprint(doc.Lines[0].Price, " ", weighings(doc)), want)
	}

	s := onOwnRate(t)
	s.rate("contract_price:d:1", "2025-01-01..", "4000")
	s.held(billing.NeedsRate, "no contract_price:d:2 rate")
	s.rate("contract_price", "2025-01-01..", "5000")
	s.rows[len(s.rows)-1].Contract = "1"
	Equal(t, "the contract's own row outranks a class's", s.settle().Lines[0].Price, "5700.00")
}

func TestPlannedInvoicesHaveALineForEachValueOfAnOwnRate(t *testing.T) {
	s := onOwnRate(t)
	s.rate("contract_price", "2025-01-01..", "4000")
	s.rate("contract_price::2", "2025-01-01..", "8000")
	s.declareTotal(1, 7200)
	s.declareTotal(2, 720)
	Equal(t, "the first ten days", lines(s.plan("2025-03-22 09:00")[0]), "2400.000 × 4700.00 = 11280.00; 240.000 × 8700.00 = 2088.00")
}

var latinWord = regexp.MustCompile(`[a-z]{2,}`)

func TestNotesNameNothingInternal(t *testing.T) {
	s := onOwnRate(t)
	s.rate("contract_price", "2025-01-01..", "4000")
	first := s.settle()
	s.rate("contract_price", "2025-04-16..", "5000.5")
	s.Contract.Term.From, s.Earlier = Date("2025-04-02"), []billing.Summary{first.Summary}
	s.Contract.Terms[0].Offer = "own"
	correction, _, err := billing.Correct(s.inputs(), first, true)
	NoError(t, err)
	var told string
	for _, note := range correction.Notes {
		told += strings.ReplaceAll(uk.Note(note), string(sample.EIC(1)), "") + "\n"
	}
	Contains(t, told, "діє «Фіксована ціна»", "стало 02.04.2025 – 30.04.2025", "Фіксована ціна електричної енергії: у цьому місяці діяло кілька значень",
		"стало 4 000 грн/МВт·год без ПДВ і 5 000,5 грн/МВт·год без ПДВ з 16.04.2025")
	Equal(t, "an internal name", latinWord.FindString(told), "")
	Equal(t, "in an older note", latinWord.FindString(uk.Note(billing.Note{Kind: billing.TariffWeighted, Subject: "contract_price"})), "")
}

func captions(t *testing.T, s *scene) (all []string) {
	for _, doc := range s.month() {
		for _, sheet := range Must(doc.Worksheets())(t) {
			for _, figure := range sheet.Figures {
				all = append(all, figure.Caption)
			}
			for _, column := range sheet.Columns {
				all = append(all, column.Caption)
			}
		}
	}
	return all
}

func TestEveryFigureOfEveryOfferHasANameAndAUnit(t *testing.T) {
	for name, offer := range offers() {
		s := newScene(t, name, "2025-04", "k", "1.05", "service_fee", "100")
		s.Contract.Consumer = billing.Party{Code: sample.TaxCode(1), NotVATPayer: true}
		s.point(billing.GroupA, flat(s.Month, 12), noTotal)
		s.point(billing.GroupB, nil, 1000)
		if !offer.Uses("hourly") {
			s.Points, s.Readings = s.Points[:1], s.Readings[:1]
		}
		s.Readings = append(s.Readings, billing.Reading{EIC: sample.EIC(1).Export(), Month: s.Month, Version: 1, Hours: flat(s.Month, 1)})
		s.declare(s.Month, flat(s.Month, 10))
		s.own("profile", 1000, 2000)
		s.own("bilateral_hour_share", 500)
		s.own("bilateral_hour_price", 4000_000)
		for _, caption := range captions(t, s) {
			Contains(t, caption, ", ")
			Lacks(t, caption, "у складовій", "за договором")
			Equal(t, fmt.Sprint(name, ": ", caption), latinWord.FindString(caption), "")
		}
	}
}

func TestFiguresWithoutLabelsAreNamedByTheirPlaceAndFormula(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-04")
	s.Offer = Must(billing.ParseOffer("own", "own.yaml", `
title: Своя
parameters: {base: 5000, uplift: 1.1, pct: 5, fee: 100}
define: {cost: sum(actual * dam) * uplift}
final:
  issue: {day: 12, month: M+1}
  price: [{label: Ціна, formula: base + cost / volume}, {label: Знижка, formula: -dam_average(M) * pct / 100}]
  charges: [{label: Абонплата, amount: fee}]
  due: {working_days: 5}`))(t)
	s.point(billing.GroupA, flat(s.Month, 10), noTotal)
	Contains(t, captions(t, s), "параметр № 1 у складовій „Ціна“, грн/МВт·год", "параметр № 2 у складовій „Ціна“, безрозмірна величина",
		"сума за годинами (обсяг споживання × ціна РДН) × параметр № 2 у складовій „Ціна“, грн", "параметр у складовій „Знижка“, в одиницях за договором", "Абонплата, грн")
}

func TestAnOptionalRateOfOnePointLeavesTheOthersTheirTariffs(t *testing.T) {
	for place, want := range map[string]string{":other:": "3900.00 5500.00", "::1": "4000.00 5500.00", "::2": "3900.00 5600.00"} {
		s := onOwnRate(t)
		text := strings.NewReplacer("formula: contract_price", "formula: fixed_price + first(contract_price, 0)", "formula: transmission", "formula: distribution").Replace(s.Offer.Text())
		s.Offer = Must(billing.ParseOffer("own", "own.yaml", text))(t)
		s.rate("contract_price"+place, "2025-01-01..", "100")
		s.declareTotal(1, 7200)
		s.declareTotal(2, 720)
		first := s.plan("2025-03-22 09:00")[0]
		Equal(t, place, fmt.Sprint(first.Lines[0].Price, first.Lines[1].Price), want)
	}
}

func TestAnOfferThatBillsByTheForecastNeedsItOfAllPoints(t *testing.T) {
	_, err := billing.ParseOffer("own", "own.yaml", strings.Replace(offers()["imbalance-share"].Text(), "forecast:\n", "forecast:\n  points: hourly\n", 1))
	Contains(t, err, "own.yaml:", "remove points: hourly")
}

func TestHowFarAReceiptMovesADueDate(t *testing.T) {
	s := newScene(t, "all-in", "2025-05", "service_fee", "100")
	s.point(billing.GroupB, nil, 1000)
	doc := s.settle() // on Tuesday 10 June, at 09:00
	mailed, _ := doc.SentAt(s.IssuedAt, s.Calendar)
	shared, _ := doc.SharedAt(s.IssuedAt, s.Calendar)
	Equal(t, "by mail, for signature and at the latest", fmt.Sprint(mailed.Due, shared.Due, doc.LatestDue(s.Calendar)), "2025-06-17 2025-06-18 2025-06-20")
}
