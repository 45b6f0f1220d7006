package billing

import (
	"cmp"
	"fmt"
	"sync"
	"time"

	"github.com/shopspring/decimal"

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
	top := root.Fields("title", "parameters", "labels", "units", "rates", "series", "define", "planned", "final", "purchase",
		"payment", "forecast", "meter_data", "sanctions", "act", "notice", "zones")
	offer := &Offer{name: name, text: text, title: top.Need("title").Text(), sufficient: new(sync.Map)}
	names := newNamespace(top)
	offer.parameters = names.readParameters(top.Get("parameters"))
	names.readRates(top.Get("rates"))
	names.readSeries(top.Get("series"))
	names.readDefinitions(top.Get("define"))
	offer.own = names.own
	offer.labels, offer.units = readWords(top.Get("labels"), offer.own), readWords(top.Get("units"), offer.own)
	offer.dimensions = sync.OnceValue(offer.inferDimensions)
	offer.planned = readPlanned(top.Get("planned"), names)
	offer.final = readFinal(top.Need("final"), names)
	offer.purchase = readPurchase(top.Get("purchase"), names)
	offer.listFormulas()
	offer.payment = readPayment(top.Get("payment"))
	offer.forecast = readForecast(top.Get("forecast"))
	offer.meterData = readMeterData(top.Get("meter_data"))
	if offer.planned != nil || offer.SettlesOnForecast() {
		if forecast := top.Need("forecast"); offer.forecast.onlyHourly {
			forecast.Failf("this offer bills by the forecast, which must then be of all the points; remove points: hourly")
		}
	}
	offer.sanctions = readSanctions(top.Get("sanctions"))
	offer.sanctions.creditedBy = offer.payment.creditedBy
	offer.act = readAct(top.Get("act"), "Акт приймання-передачі електричної енергії")
	offer.notice = readNotice(top.Get("notice"))
	offer.zones = readZones(top.Get("zones"))
	if err := root.Err(); err != nil {
		return nil, err
	}
	return offer, nil
}

func readAct(n yamlnode.Node, title string) ActTerms {
	fields := n.Fields("title", "answer_working_days")
	return ActTerms{Title: cmp.Or(fields.Get("title").Text(), title), AnswerWorkingDays: fields.Get("answer_working_days").Int(1, longestTermDays)}
}

func readPlanned(n yamlnode.Node, names *namespace) *plannedTerms {
	if !n.Present() {
		return nil
	}
	fields := n.Fields("issue", "price", "charges", "instalments")
	terms := &plannedTerms{
		issue:   readIssue(fields.Need("issue"), "M-1", "M"),
		price:   names.readPrice(fields.Need("price"), inAdvance),
		charges: names.readCharges(fields.Get("charges"), inAdvance),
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

func readFinal(n yamlnode.Node, names *namespace) finalTerms {
	fields := n.Fields("issue", "lines", "tariff_change", "price", "charges", "due")
	terms := finalTerms{
		issue:          readIssue(fields.Need("issue"), "M+1"),
		lines:          yamlnode.OneOf(fields.Get("lines"), singleLine, byGroup, byGroupAndTariff, bySite),
		splitsByTariff: yamlnode.OneOf(fields.Get("tariff_change"), "weigh", "split") == "split",
		price:          names.readPrice(fields.Need("price"), afterTheMonth),
		charges:        names.readCharges(fields.Get("charges"), afterTheMonth),
		due:            readDue(fields.Need("due"), "M+1", "M+2"),
	}
	if terms.lines != singleLine && terms.price.use(nameForecast) {
		fields.Get("lines").Failf("a forecast is the whole contract's, so a price that uses it needs lines: single")
	}
	for _, c := range terms.charges {
		if c.perLine && terms.lines != singleLine && (c.formula.Uses(nameForecast) || !names.own.has(nameDeclared) && c.formula.Uses(nameDeclared)) {
			fields.Get("charges").Failf("a forecast is the whole contract's, so %q cannot be per: line", c.label)
		}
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
	fields := n.Fields("day", "working_day", "month", "days", "working_days", "days_from_receipt", "working_days_from_receipt")
	return dueTerms{
		fixed:                  readDayRule(fields, months),
		days:                   fields.Get("days").Int(1, longestTermDays),
		workingDays:            fields.Get("working_days").Int(1, longestTermDays),
		daysFromReceipt:        fields.Get("days_from_receipt").Int(1, longestTermDays),
		workingDaysFromReceipt: fields.Get("working_days_from_receipt").Int(1, longestTermDays),
	}
}

func readPayment(n yamlnode.Node) paymentTerms {
	fields := n.Fields("general_term_working_days", "move_due_date", "receipt_before", "e_document_receipt", "credited_by", "refund_days")
	terms := paymentTerms{
		generalWorkingDays: fields.Get("general_term_working_days").IntOr(5, 1, longestTermDays),
		move:               yamlnode.OneOf(fields.Get("move_due_date"), neverMoved, movedBack, movedForward),
		eDocumentsNextDay:  yamlnode.OneOf(fields.Get("e_document_receipt"), "like_mail", "next_working_day") == "next_working_day",
		refundDays:         fields.Get("refund_days").Int(1, longestTermDays),
	}
	if before := fields.Get("receipt_before"); !before.Present() || before.Text() != "any_time" {
		terms.receiptBefore = cmp.Or(readClock(before), &clockTime{hour: 16})
	}
	if at := readClock(fields.Get("credited_by")); at != nil {
		terms.creditedBy = NewTimeOfDay(at.hour, at.minute, 0)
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
	if !n.Present() {
		return forecastTerms{}
	}
	fields := n.Fields("declare_by", "amend_until", "accept_until", "emergency_until", "carry_over", "late_first", "annual_by", "points")
	terms := forecastTerms{asked: true, carryOver: fields.Get("carry_over").Bool(true), amend: map[Consent]deadline{}}
	terms.ignoresLateFirst = yamlnode.OneOf(fields.Get("late_first"), "open_hours", "not_given") == "not_given"
	terms.onlyHourly = yamlnode.OneOf(fields.Get("points"), "all", "hourly") == "hourly"
	if annual := fields.Get("annual_by"); annual.Present() {
		day := annual.Fields("day", "month")
		terms.annual = dayOfYear{month: time.Month(day.Need("month").Int(1, 12)), day: readDay(day.Need("day"))}
	}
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
