package demo

import (
	"context"
	"errors"
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// School is a public buyer. Its meters are read by hand, and its price changes only by addendum.
const School billing.ContractID = "701"

const (
	schoolCode  = 900_107
	schoolOffer = `title: Ціна за результатами закупівлі
parameters: {fixed_price: 5500}
final:
  issue: {day: 12, month: M+1}
  price:
    - {label: Електрична енергія, formula: fixed_price}
    - {label: Тариф на передачу, formula: transmission}
  due: {day: 20, month: M+1}
`
)

// supplySchool has the school's first month billed on an expected volume, as a December is, and its price raised in the last one.
func (s *story) supplySchool(ctx context.Context, day billing.Date) (err error) {
	switch {
	case day == (s.First - 1).Day(2):
		return s.signSchool(day)
	case day.Day() == 4 && day.Month() > s.First:
		return s.drop("meters", (day.Month()-1).String()+"-readings.csv", s.schoolReadings(day.Month()-1))
	case day == s.First.Day(15):
		var acts []jobs.Expected
		acts, err = s.service.Expect(ctx, jobs.Expecting{Contract: School, Order: billing.Order{Volume: 9_000_000, Reason: "лист ліцею № 12"}}, "", false)
		for _, act := range acts {
			s.plan(act.Summary)
		}
	case day == s.Last.Day(11):
		request := addenda.Request{Ground: addenda.Market, From: s.Last.Day(16), Reason: "зростання ціни на ринку «на добу наперед»"}
		_, err = s.service.DraftAddenda(ctx, jobs.Drafting{Request: request, Contracts: []billing.ContractID{School}}, false)
		if err == nil {
			_, err = s.service.RecordAddenda(ctx, jobs.Recording{State: billing.AmendmentSent})
		}
	case day == s.Last.Day(14):
		_, err = s.service.RecordAddenda(ctx, jobs.Recording{IDs: []addenda.ID{Addendum}, State: billing.AmendmentSigned, Reason: "примірник отримано"})
	}
	return err
}

// Addendum is the school's.
const Addendum addenda.ID = 1

// signSchool also gives the market of the days before the signing, which is lower than any later.
func (s *story) signSchool(day billing.Date) error {
	code := sample.TaxCode(schoolCode)
	contract := fmt.Appendf(nil, "contract,offer,name,edrpou,vat_number,address,email,contract_date,start,end,limit_uah,limit_kwh,price_cap,tender,treasury,act_by_site\n"+
		"%s,tender,Зразковий ліцей № 1,%s,none,\"м. Київ, вул. Зразкова, 17\",c%[1]s@example.com,%[3]s,%s,%d-12-31,890817.12,120000,cumulative,UA-%[3]s-000001-a,yes,yes\n",
		School, code, day, s.First.First(), s.today.Year())
	points := fmt.Appendf(nil, "eic,contract,group,dso,voltage_class,name,address,multiplier\n"+
		"%[2]s,%[1]s,B,zrazok,2,Навчальний корпус,\"вул. Зразкова, 17\",40\n%[3]s,%[1]s,B,zrazok,2,Спортзал,\"вул. Зразкова, 19\",1\n", School, sample.EIC(71), sample.EIC(72))
	prices := []byte("date,hour,price_uah_mwh,volume_mwh\n")
	for before := (day.Month() - 1).Day(21); before < day.Month().First(); before++ {
		for hour := range before.Hours() {
			prices = fmt.Appendf(prices, "%s,%d,%d,3000\n", before, hour+1, 4800+10*hour)
		}
	}
	return errors.Join(s.drop("contracts", "school.csv", contract), s.drop("points", "school.csv", points), s.drop("prices", "school.csv", prices))
}

func (s *story) schoolReadings(month billing.Month) []byte {
	n := int(month - s.First)
	return fmt.Appendf(nil, "EIC-код;Місяць;Попередні показання;Поточні показання\n%s;%s;%d;%d\n%s;%[2]s;%[6]d;%d\n",
		sample.EIC(71), month, 1200+n*190, 1390+n*190, sample.EIC(72), 45_310+n*1127, 46_437+n*1127)
}
