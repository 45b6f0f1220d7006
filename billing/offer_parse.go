package billing

import (
	"cmp"
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/billing/yamlnode"
)

const longestTermDays = 366

// ParseOffer checks an offer's YAML text. Each fault names file and a line.
func ParseOffer(name OfferName, file, text string) (*Offer, error) {
	root, err := yamlnode.Parse(file, text)
	if err != nil {
		return nil, err
	}
	if !root.Present() {
		return nil, fmt.Errorf("%s:1: the offer is empty; start from a copy of a shipped one", file)
	}
	top := root.Fields("title", "parameters", "units", "define", "planned", "final", "payment", "forecast", "meter_data", "sanctions", "act")
	scope := builtInScope()
	offer := &Offer{name: name, text: text, title: top.Need("title").Text()}
	offer.parameters = readParameters(top.Get("parameters"), scope)
	offer.units = readUnits(top.Get("units"), offer.Parameters())
	readDefinitions(top.Get("define"), scope)
	offer.planned = readPlanned(top.Get("planned"), scope)
	offer.final = readFinal(top.Need("final"), scope)
	offer.payment = readPayment(top.Get("payment"))
	offer.forecast = readForecast(top.Need("forecast"))
	offer.meterData = readMeterData(top.Get("meter_data"))
	offer.sanctions = readSanctions(top.Get("sanctions"))
	act := top.Get("act").Fields("title", "answer_working_days")
	offer.act = ActTerms{
		Title:             cmp.Or(act.Get("title").Text(), "Акт приймання-передачі електричної енергії"),
		AnswerWorkingDays: act.Get("answer_working_days").Int(1, longestTermDays),
	}
	if err := root.Err(); err != nil {
		return nil, err
	}
	return offer, nil
}

func readPlanned(n yamlnode.Node, scope formula.Scope) *plannedTerms {
	if !n.Present() {
		return nil
	}
	fields := n.Fields("issue", "price", "instalments")
	terms := &plannedTerms{
		issue: readIssue(fields.Need("issue"), "M-1", "M"),
		price: readPrice(fields.Need("price"), scope, unknownInAdvance),
	}
	list := fields.Need("instalments")
	var shareOfDay [32]decimal.Decimal
	for _, item := range list.List() {
		part := readInstalment(item)
		terms.instalments = append(terms.instalments, part)
		for day := part.firstDay; day <= part.lastDay; day++ {
			shareOfDay[day] = shareOfDay[day].Add(part.share)
			if shareOfDay[day].GreaterThan(decimal.NewFromInt(1)) {
				item.Failf("the instalments bill more than all of day %d; lower a share (0.5 is a half) or narrow the days", day)
				break
			}
		}
	}
	if list.Present() && len(terms.instalments) == 0 {
		list.Failf("list at least one instalment, or remove the planned section")
	}
	return terms
}

func readInstalment(n yamlnode.Node) instalment {
	fields := n.Fields("first_day", "last_day", "share", "due")
	part := instalment{
		firstDay: fields.Get("first_day").IntOr(1, 1, 31),
		lastDay:  readDay(fields.Get("last_day")),
		share:    readAmount(fields.Get("share"), 1),
		due:      readDue(fields.Need("due"), "M-1", "M", "M+1"),
	}
	if part.firstDay > part.lastDay {
		n.Failf("first_day is after last_day")
	}
	return part
}

func readFinal(n yamlnode.Node, scope formula.Scope) finalTerms {
	fields := n.Fields("issue", "lines", "price", "due")
	terms := finalTerms{
		issue: readIssue(fields.Need("issue"), "M+1"),
		lines: yamlnode.OneOf(fields.Get("lines"), singleLine, byGroup, byGroupAndTariff),
		price: readPrice(fields.Need("price"), scope, nil),
		due:   readDue(fields.Need("due"), "M+1", "M+2"),
	}
	if terms.lines != singleLine && terms.price.use(nameForecast) {
		fields.Get("lines").Failf("a forecast is the whole contract's, so a price that uses it needs lines: single")
	}
	return terms
}

func readIssue(n yamlnode.Node, months ...string) dayRule {
	rule := readDayRule(n.Fields("day", "working_day", "month"), months)
	if rule == nil {
		if n.Present() {
			n.Failf("%s needs day or working_day", n.Key)
		}
		return dayRule{}
	}
	return *rule
}

func readDayRule(fields yamlnode.Fields, months []string) *dayRule {
	day, workingDay := fields.Get("day"), fields.Get("working_day")
	if !day.Present() && !workingDay.Present() {
		return nil
	}
	if day.Present() && workingDay.Present() {
		day.Failf("give day or working_day, not both")
	}
	offsets := map[string]int{"M-2": -2, "M-1": -1, "M": 0, "M+1": 1, "M+2": 2}
	return &dayRule{
		months:     offsets[yamlnode.OneOf(fields.Need("month"), months...)],
		day:        readDay(day),
		workingDay: workingDay.Int(1, 20),
	}
}

func readDay(n yamlnode.Node) int {
	if n.Present() && n.Text() == "last" {
		return 31
	}
	return n.IntOr(31, 1, 31)
}

func readDue(n yamlnode.Node, months ...string) dueTerms {
	fields := n.Fields("day", "working_day", "month", "days", "working_days", "working_days_from_receipt")
	return dueTerms{
		fixed:                  readDayRule(fields, months),
		days:                   fields.Get("days").Int(1, longestTermDays),
		workingDays:            fields.Get("working_days").Int(1, longestTermDays),
		workingDaysFromReceipt: fields.Get("working_days_from_receipt").Int(1, longestTermDays),
	}
}

func readPayment(n yamlnode.Node) paymentTerms {
	fields := n.Fields("general_term_working_days", "move_due_date", "receipt_before")
	terms := paymentTerms{
		generalWorkingDays: fields.Get("general_term_working_days").IntOr(5, 1, longestTermDays),
		moveBack:           yamlnode.OneOf(fields.Get("move_due_date"), "never", "back") == "back",
		receiptBefore:      clockTime{hour: 16},
	}
	if at := readClock(fields.Get("receipt_before")); at != nil {
		terms.receiptBefore = *at
	}
	return terms
}

func readClock(n yamlnode.Node) *clockTime {
	if !n.Present() {
		return nil
	}
	t, err := time.Parse("15:04", n.Text())
	if err != nil {
		n.Failf("%s is %q; write a time like \"09:00\"", n.Key, n.Text())
	}
	return &clockTime{hour: t.Hour(), minute: t.Minute()}
}

func readForecast(n yamlnode.Node) forecastTerms {
	fields := n.Fields("declare_by", "amend_until", "accept_until", "emergency_until", "carry_over")
	terms := forecastTerms{carryOver: fields.Get("carry_over").Bool(true), amend: map[Consent]deadline{}}
	terms.declare = readDeadline(fields.Need("declare_by"), "day", "working_day", "month")
	terms.amend[ByRight] = readDeadline(fields.Need("amend_until"))
	if late := fields.Get("accept_until"); late.Present() {
		terms.amend[AcceptedLate] = readDeadline(late)
	}
	if emergency := fields.Get("emergency_until"); emergency.Present() {
		terms.amend[AcceptedInEmergency] = readDeadline(emergency)
	}
	return terms
}

func readDeadline(n yamlnode.Node, moreKeys ...string) deadline {
	fields := n.Fields(append(moreKeys, "days_before", "working_days_before", "hours_before", "time")...)
	limit := deadline{
		fixed:             readDayRule(fields, []string{"M-1", "M-2"}),
		daysBefore:        fields.Get("days_before").Int(1, longestTermDays),
		workingDaysBefore: fields.Get("working_days_before").Int(1, longestTermDays),
		hoursBefore:       fields.Get("hours_before").Int(1, 240),
		time:              readClock(fields.Get("time")),
	}
	ways := 0
	for _, set := range []bool{limit.fixed != nil, limit.daysBefore > 0, limit.workingDaysBefore > 0, limit.hoursBefore > 0} {
		if set {
			ways++
		}
	}
	if n.Present() && (ways != 1 || limit.hoursBefore > 0 && limit.time != nil) {
		n.Failf("%s needs one deadline, such as {days_before: 1, time: \"08:00\"} or {hours_before: 3}", n.Key)
	}
	return limit
}

func readMeterData(n yamlnode.Node) meterDataTerms {
	fields := n.Fields("incomplete_hours", "spread_monthly_by_forecast", "total_tolerance_kwh")
	return meterDataTerms{
		incompleteHours:  yamlnode.OneOf(fields.Get("incomplete_hours"), holdGaps, billAsGroupB, previousMonthMean),
		spreadByForecast: fields.Get("spread_monthly_by_forecast").Bool(false),
		tolerance:        kilowattHour.times(readAmount(fields.Get("total_tolerance_kwh"), 1).Rat()),
	}
}

func readSanctions(n yamlnode.Node) sanctionTerms {
	fields := n.Fields("nbu_rate_multiple", "penalty_counts_payment_day", "planned_invoices",
		"interest_percent", "inflation", "penalty_limit_months", "penalty_suspended")
	terms := sanctionTerms{
		rateMultiple:      readAmount(fields.Get("nbu_rate_multiple"), 2),
		countsPaymentDay:  fields.Get("penalty_counts_payment_day").Bool(false),
		plannedAfterFinal: yamlnode.OneOf(fields.Get("planned_invoices"), "from_own_due_date", "after_final_due_date") != "from_own_due_date",
		interestPercent:   readAmount(fields.Get("interest_percent"), 0),
		inflation:         fields.Get("inflation").Bool(false),
		limits:            SanctionLimits{Months: fields.Get("penalty_limit_months").Int(1, 1200)},
	}
	for _, item := range fields.Get("penalty_suspended").List() {
		days, err := ParsePeriod(item.Text())
		if err != nil {
			item.Failf("%s", err)
		}
		terms.limits.Suspended = append(terms.limits.Suspended, days)
	}
	return terms
}
