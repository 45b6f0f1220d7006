package desk_test

import (
	"fmt"
	"maps"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"
	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/jobs/internal/worktest"
)

// cureCase is a hold on contract 1, and a clerk who takes one of its remedies.
type cureCase struct {
	cause    billing.Cause
	action   billing.Action
	job      jobs.Job // settle, where empty
	settings string
	arrange  func(*office) // on 12 May 2025, unless it moves the clock
	// by is the form or the link in the hold's task, and typed is all that the clerk gives. The rest must come filled.
	by    string
	typed []string
	// notOffered are forms that could not cure it.
	notOffered []string
	says       []string // the hold's task
	billed     string   // the total that is then issued, where it is checked
}

func april(format string) string { return worktest.Hourly("2025-04-01", "2025-04-30", format) }

// priced puts contract 1 under an offer of one formula.
func (o *office) priced(formula, more string) {
	o.write("offers/own.yaml", "title: Власна\nfinal:\n  issue: {day: 10, month: M+1}\n  price: [{label: Ціна, formula: \""+formula+"\"}]\n  due: {day: 20, month: M+1}\n"+more)
	o.start("")
	o.load("contracts", "contract,offer\n1,own\n")
}

func metered(formula, more string) func(*office) {
	return func(o *office) { o.priced(formula, more); o.meter(1, 1000) }
}

func (o *office) hourlyPoint() { o.load("points", "eic,contract,group\n%s,1,A\n", eic(1)) }

func (o *office) overdueInJune() {
	o.meter(1, 1000)
	o.run(jobs.Settle)
	o.at("2025-06-12")
}

func (o *office) overdueBeyondTheBuiltInRate() {
	o.overdueInJune()
	o.at("2027-06-12")
	o.site.Change(func(p *standin.Publications) { p.Through = Date("2027-06-12") })
}

const (
	estimating            = "meter_data: {incomplete_hours: previous_month_mean}\n"
	plannedByDistribution = "forecast: {declare_by: {day: 15, month: M-1}, amend_until: {days_before: 1}}\nplanned:\n  issue: {day: 22, month: M-1}\n" +
		"  price: [{label: Ціна, formula: distribution}]\n  instalments: [{first_day: 1, last_day: last, due: {day: 10, month: M}}]\n"
)

var cureCases = map[string]cureCase{
	"the second point's total": {
		cause: billing.NeedsMeterData, action: billing.EnterTotal, by: "forms/total", typed: []string{"kwh", "500"}, billed: "9000.00",
		arrange: func(o *office) {
			o.load("points", "eic,contract,group,dso,voltage_class\n%s,1,B,зразок,2\n", eic(2))
			o.meter(1, 1000)
		},
	},
	"the total of a point that came in mid-month": {
		cause: billing.NeedsMeterData, action: billing.EnterTotal, by: "forms/total", typed: []string{"kwh", "500"}, billed: "9000.00",
		arrange: func(o *office) {
			o.load("contracts", "contract,offer,name,edrpou,start,end\n2,fixed-price,ТОВ 2,%s,2025-04-01,2025-04-15\n", sample.TaxCode(2))
			o.load("points", "eic,contract,group,dso,voltage_class,start\n%s,2,B,зразок,2,\n%[1]s,1,B,зразок,2,2025-04-16\n", eic(2))
			o.meter(1, 1000)
		},
	},
	"the days before a part of a total": {
		cause: billing.NeedsMeterData, action: billing.EnterTotal, by: "forms/total", typed: []string{"kwh", "500"}, billed: "6000.00",
		says:    []string{"за 01.04.2025–15.04.2025", "лише за 01.04.2025 – 15.04.2025"},
		arrange: func(o *office) { o.load("meters", "eic,month,kwh,from\n%s,2025-04,500,2025-04-16\n", eic(1)) },
	},
	"an hourly point's hours": {
		cause: billing.NeedsMeterData, action: billing.ImportMeters, by: "kind=meters", notOffered: []string{"total", "fault"}, billed: "4320.00",
		arrange: (*office).hourlyPoint, typed: []string{"file", "eic,date,hour,kwh\n" + april(eic(1)+",%s,%d,1\n")},
	},
	"the hours of a monthly point that is priced by them": {
		cause: billing.NeedsMeterData, action: billing.ImportMeters, by: "kind=meters", notOffered: []string{"total", "fault"},
		arrange: func(o *office) { o.priced("sum(actual * hour) / volume", "") }, typed: []string{"file", "eic,date,hour,kwh\n" + april(eic(1)+",%s,%d,1\n")},
	},
	"the hours of a point without a month to take means of": {
		cause: billing.NeedsMeterData, action: billing.ImportMeters, by: "kind=meters", notOffered: []string{"total", "fault"},
		arrange: func(o *office) {
			o.hourlyPoint()
			o.priced("5000", estimating)
			o.load("meters", "eic,date,hour,kwh\n%s,2025-03-31,24,1\n", eic(1))
		},
		typed: []string{"file", "eic,date,hour,kwh\n" + april(eic(1)+",%s,%d,1\n")},
	},
	"a total in place of hours": {
		cause: billing.NeedsMeterData, action: billing.EnterTotal, by: "forms/total", typed: []string{"kwh", "500"}, notOffered: []string{"fault"}, billed: "3000.00",
		arrange: func(o *office) {
			o.hourlyPoint()
			o.priced("5000", "meter_data: {incomplete_hours: bill_as_group_b}\n")
		},
	},
	"the second point's fault": {
		cause: billing.NeedsMeterData, action: billing.RecordFault, by: "forms/fault", typed: because(), notOffered: []string{"total"}, billed: "14640.00",
		arrange: func(o *office) {
			o.load("points", "eic,contract,group,dso,voltage_class\n%s,1,A,зразок,2\n", eic(2))
			o.priced("5000", estimating)
			o.meter(1, 1000)
			o.load("meters", "eic,date,hour,kwh\n%s", worktest.Hourly("2025-03-01", "2025-03-02", eic(2)+",%s,%d,2\n"))
		},
	},
	"a forecast's figure": {
		cause: billing.NeedsForecast, action: billing.EnterForecast, job: jobs.Invoice, by: "forms/forecast", typed: []string{"kwh", "720"}, billed: "4320.00",
		arrange: func(o *office) { o.at("2025-03-24") },
	},
	"a forecast by point": {
		cause: billing.NeedsForecast, action: billing.ImportForecasts, job: jobs.Invoice, by: "kind=forecasts", notOffered: []string{"forecast"},
		typed: []string{"file", "eic,month,kwh\n" + eic(1) + ",2025-04,100\n" + eic(2) + ",2025-04,200\n", "accept", "declaration"},
		arrange: func(o *office) {
			o.at("2025-03-24")
			o.load("points", "eic,contract,group,dso,voltage_class\n%s,1,B,зразок,1\n", eic(2))
			o.load("rates", "name,from,value\ndistribution:зразок:1,2025-01-01,300\ndistribution:зразок:2,2025-01-01,1900\n")
			o.priced("5000", plannedByDistribution)
		},
	},
	"the last day of a forecast": {
		cause: billing.NeedsForecast, action: billing.ImportForecasts, job: jobs.Invoice, by: "kind=forecasts", notOffered: []string{"forecast"}, billed: "4320.00",
		typed: []string{"file", "contract,date,hour,kwh\n" + worktest.Hourly("2025-04-30", "2025-04-30", "1,%s,%d,1\n"), "accept", "declaration"},
		arrange: func(o *office) {
			o.at("2025-03-02")
			o.load("forecasts", "contract,date,hour,kwh\n%s", worktest.Hourly("2025-04-01", "2025-04-29", "1,%s,%d,1\n"))
			o.at("2025-03-24")
		},
	},
	"a total that is at odds with the hours": {
		cause: billing.NeedsMeterData, action: billing.EnterTotal, by: "forms/total", typed: []string{"kwh", "720"}, billed: "4320.00",
		arrange: func(o *office) {
			o.load("meters", "eic,date,hour,kwh\n%s", april(eic(1)+",%s,%d,1\n"))
			o.meter(1, 7200)
		},
	},
	"a total under a price that needs no hours for this contract": {
		cause: billing.NeedsMeterData, action: billing.EnterTotal, by: "forms/total", typed: []string{"kwh", "1000"}, billed: "6000.00",
		arrange: func(o *office) { o.priced("first(flat, sum(actual * dam) / volume)", "parameters: {flat: 5000}\n") },
	},
	"a monthly rate for a contract that began in mid-month": {
		cause: billing.NeedsRate, action: billing.EnterRate, by: "forms/rate", typed: []string{"value", "5000"}, billed: "6000.00",
		arrange: func(o *office) {
			metered("fee", "rates: {fee: monthly}\n")(o)
			o.load("contracts", "contract,start\n1,2025-04-16\n")
		},
	},
	"fetched prices": {cause: billing.NeedsPrices, action: billing.FetchPrices, by: "forms/fetch", arrange: metered("dam_average(M)", "")},
	"a file of prices": {
		cause: billing.NeedsPrices, action: billing.ImportPrices, by: "kind=prices", arrange: metered("sum(dam) / 720", ""), billed: "6000.00",
		typed: []string{"file", "date,hour,price\n" + april("%s,%d,5000\n")},
	},
	"an average without traded volumes": {
		cause: billing.NeedsPrices, action: billing.EnterRate, by: "forms/rate", typed: []string{"value", "5000"}, billed: "6000.00",
		arrange: func(o *office) {
			metered("dam_average(M)", "")(o)
			o.load("prices", "date,hour,price\n%s", april("%s,%d,4000\n"))
		},
	},
	"imbalance prices": {
		cause: billing.NeedsImbalance, action: billing.ImportImbalance, by: "kind=imbalance", arrange: metered("sum(imbalance) / 720", ""), billed: "6000.00",
		typed: []string{"file", "date,hour,imbalance,surplus_price,shortage_price\n" + april("%s,%d,5000,4750,5250\n")},
	},
	"an own series": {
		cause: billing.NeedsSeries, action: billing.ImportSeries, by: "kind=series", arrange: metered("sum(group_price) / 720", "series: [group_price]\n"), billed: "6000.00",
		typed: []string{"file", "name,date,hour,value\n" + april("group_price,%s,%d,5000\n")},
	},
	"a distribution tariff": {
		cause: billing.NeedsRate, action: billing.EnterRate, by: "forms/rate", typed: []string{"value", "1900"}, arrange: metered("distribution", ""), billed: "2280.00",
	},
	"a contract's own stale tariff": {
		cause: billing.NeedsRate, action: billing.EnterRate, by: "forms/rate", typed: []string{"value", "1900"}, settings: "guard: {stale_tariff: hold}\n", billed: "2280.00",
		arrange: func(o *office) {
			metered("distribution", "")(o)
			o.load("rates", "name,from,value,contract\ndistribution:зразок:2,2024-01-01,1500,1\n")
		},
	},
	"the fetched NBU rate": {cause: billing.NeedsRate, action: billing.FetchRates, job: jobs.Penalties, by: "forms/fetch", arrange: (*office).overdueBeyondTheBuiltInRate},
	"the typed NBU rate": {
		cause: billing.NeedsRate, action: billing.EnterRate, job: jobs.Penalties, by: "forms/rate", typed: []string{"value", "15,5"}, arrange: (*office).overdueBeyondTheBuiltInRate,
	},
	"a point": {
		cause: billing.NeedsPoints, action: billing.AddPoint, by: "forms/new-point", billed: "6000.00",
		typed: []string{"eic", eic(1), "group", "B", "dso", "зразок", "voltage_class", "2"},
		arrange: func(o *office) {
			o.meter(1, 1000)
			NoError(o.t, o.RemovePoint(o.t.Context(), sample.EIC(1), "1", "помилка"))
		},
	},
	"a parameter": {
		cause: billing.NeedsOffer, action: billing.ChangeTerms, by: "forms/terms", typed: []string{"fee", "5000"}, billed: "6000.00",
		arrange: func(o *office) {
			metered("5000", "")(o)
			o.write("offers/own.yaml", strings.Replace(string(Must(os.ReadFile(o.dir+"/offers/own.yaml"))(o.t)), `"5000"`, "fee", 1)+"parameters: {fee: }\n")
			o.start("")
		},
	},
	"totals by zone": {
		cause: billing.NeedsMeterData, action: billing.EnterTotal, by: "forms/total", typed: []string{"kwh@day", "700", "kwh@night", "300"}, billed: "4920.00",
		arrange: func(o *office) {
			o.load("points", "eic,contract,group\n%s,1,B\n", eic(1))
			o.priced("5000 * sum(actual * if(hour < 7, 0.4, 1)) / volume", "zones: {day: \"07:00-24:00\", night: \"00:00-07:00\"}\n")
		},
	},
	"an open addendum": {
		cause: billing.NeedsAddendum, action: billing.DecideAddendum, by: "desk/addenda", typed: because(), billed: "4800.00",
		arrange: func(o *office) {
			o.meter(1, 1000)
			lower := addenda.Request{From: Date("2025-04-01"), Parameters: map[string]*decimal.Decimal{"fixed_price": new(decimal.New(331377, -2))}, Reason: "лист"}
			Must(o.DraftAddenda(o.t.Context(), jobs.Drafting{Request: lower, Contracts: []billing.ContractID{"1"}}, false))(o.t)
		},
	},
	"a limit": {
		cause: billing.NeedsLimit, action: billing.ChangeContract, by: "forms/contract", typed: []string{"limit_uah", "7000"}, billed: "6000.00",
		arrange: func(o *office) { o.meter(1, 1000); o.load("contracts", "contract,limit_uah\n1,5000\n") },
	},
	"a seller's tax status": {
		cause: billing.NeedsTaxStatus, action: billing.ChangeContract, by: "forms/contract", typed: []string{"vat_number", "не платник"},
		arrange: func(o *office) {
			o.priced("5000", "purchase:\n  price: [{label: Ціна, formula: \"3000\"}]\n  due: {day: 15, month: M+1}\n")
			o.load("contracts", "contract,vat_number\n1,\n")
			o.load("meters", "eic,month,kwh,export_kwh\n%s,2025-04,1000,100\n", eic(1))
		},
	},
	"a correction": {
		cause: billing.NeedsApproval, action: billing.ApproveFigure, by: "forms/approve", typed: because(), billed: "600.00",
		arrange: func(o *office) { o.meter(1, 1000); o.run(jobs.Settle); o.meter(1, 1100) },
	},
	"a review": {
		cause: billing.NeedsReview, action: billing.ApproveReview, by: "forms/review", typed: because(), settings: "issuing: {review: [settle]}\n", billed: "6000.00",
		arrange: func(o *office) { o.meter(1, 1000) },
	},
	"a waiting payment": {
		cause: billing.NeedsAssignment, action: billing.AssignPayment, job: jobs.Penalties, by: "kind=payments", typed: because("contract", "1"),
		arrange: func(o *office) {
			o.overdueInJune()
			o.run(jobs.Rates)
			o.load("contracts", "contract,offer,name,edrpou,start\n2,fixed-price,ТОВ 1,%s,2025-06-01\n", sample.TaxCode(1))
			o.load("payments", "date,amount,edrpou,purpose\n2025-06-10,7,%s,оренда\n", sample.TaxCode(1))
		},
	},
	"an accountant's case": {
		cause: billing.NeedsAccountant, action: billing.HandleTaxCase, job: jobs.VAT, by: "forms/vat-done", typed: because(),
		arrange: func(o *office) { o.load("openings", "contract,date,amount,reason\n1,2025-05-01,-40,акт\n") },
	},
	"a buyer's VAT number": {
		cause: billing.NeedsVATNumber, action: billing.ChangeContract, job: jobs.VAT, by: "forms/contract", typed: []string{"vat_number", "не платник"},
		arrange: func(o *office) {
			o.load("contracts", "contract,vat_number\n1,\n")
			o.meter(1, 1000)
			o.run(jobs.Settle)
		},
	},
	"the day on which a buyer's status changed": {
		cause: billing.NeedsVATDate, action: billing.HandleTaxCase, job: jobs.VAT, by: "forms/vat-done", typed: because("changed", "2025-05-01"),
		arrange: func(o *office) {
			o.meter(1, 1000)
			o.run(jobs.Settle)
			o.load("contracts", "contract,vat_number\n1,не платник\n")
		},
	},
}

// holdsOfContract1 runs a job for what is due, and returns what it then holds and what it has issued.
func (o *office) holdsOfContract1(job jobs.Job) (held []jobs.Hold, billed billing.Money) {
	report := Must(o.Run(o.t.Context(), []jobs.Job{job}, jobs.RunOptions{Contract: "1"}))(o.t)[0]
	for _, doc := range report.Issued {
		billed = billed.Add(doc.Charge)
	}
	status := Must(o.Status(o.t.Context()))(o.t)
	return slices.DeleteFunc(status.Holds, func(h jobs.Hold) bool { return h.Job != string(job) || h.Contract != "1" }), billed
}

// take opens what the first page offers for a hold.
func (v visitor) take(c cureCase) filled {
	today := v.open("")
	held := today.page.Find(`section:has(h2:contains("Затримано")), section:has(h2:contains("На перегляд"))`)
	Contains(v.t, held.Text(), c.says...)
	for _, form := range c.notOffered {
		Equal(v.t, "forms "+form, held.Find(`form[action$="forms/`+form+`"]`).Length(), "0")
	}
	if inline := held.Find(`form[action$="` + c.by + `"]`); inline.Length() > 0 {
		return filledOf(inline.First())
	}
	page := v.open(addressOf(v.t, held.Find(`a[href*="`+c.by+`"]`), today))
	if next := page.page.Find(`main a[href*="offer=own"], main a[href*="forms/sign-addendum"]`); next.Length() > 0 {
		page = v.open(addressOf(v.t, next, page))
	}
	return page.form()
}

func addressOf(t *testing.T, link *goquery.Selection, in screen) string {
	t.Helper()
	if link.Length() == 0 {
		t.Fatalf("it is not offered in %s", in)
	}
	return strings.TrimPrefix(link.AttrOr("href", ""), "/desk/")
}

func TestEveryHoldGoesByTheRemedyThatTheDeskOffers(t *testing.T) {
	t.Parallel()
	for name, c := range cureCases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o, job := newOffice(t, "", c.settings), jobs.Settle
			if c.job != "" {
				job = c.job
			}
			o.contracts(1)
			o.at("2025-05-12")
			c.arrange(o)
			held, _ := o.holdsOfContract1(job)
			if len(held) != 1 || held[0].Cause != c.cause || !slices.ContainsFunc(held[0].Remedies.Items(), func(r billing.Remedy) bool { return r.Action == c.action }) {
				t.Fatalf("held: %v", held)
			}
			clerk := o.hire(clerkName, people.Clerk)
			answer := clerk.take(c).with(c.typed...).send(clerk)
			if !strings.Contains(answer.Request.URL.Path, "/done/") && answer.StatusCode == http.StatusOK {
				answer = answer.form().send(clerk)
			}
			Contains(t, answer, "status 200", "Виконано")
			held, billed := o.holdsOfContract1(job)
			Equal(t, "held afterwards", held, "[]")
			if c.billed != "" {
				Equal(t, "billed", billed, c.billed)
			}
		})
	}
}

func TestAMonthThatIsNotOverIsNoTask(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.at("2025-04-20")
	report := Must(o.Run(t.Context(), []jobs.Job{jobs.Settle}, jobs.RunOptions{Month: Month("2025-04")}))(t)[0]
	Equal(t, "held", worktest.Causes(report), "1 "+string(billing.NeedsTime))
	Lacks(t, o.hire(clerkName, people.Clerk).open(""), "Затримано —", "Договір 1")
	o.at("2025-05-12")
	o.meter(1, 1000)
	held, _ := o.holdsOfContract1(jobs.Settle)
	Equal(t, "held afterwards", held, "[]")
}

func TestTheCasesHaveEveryCauseAndAction(t *testing.T) {
	tried := map[string]bool{"Cause " + string(billing.NeedsTime): true}
	for _, c := range cureCases {
		tried["Cause "+string(c.cause)], tried["Action "+string(c.action)] = true, true
	}
	var declared []string
	for _, file := range []string{"document_hold.go", "document_remedy.go"} {
		for _, constant := range regexp.MustCompile(`(Cause|Action) = "(.+)"`).FindAllStringSubmatch(string(Must(os.ReadFile("../../../billing/"+file))(t)), -1) {
			declared = append(declared, constant[1]+" "+constant[2])
		}
	}
	slices.Sort(declared)
	Equal(t, "tried", slices.Sorted(maps.Keys(tried)), fmt.Sprint(declared))
}

func TestTheLinkToLoadForecastsAcceptsNoneByItself(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.at("2025-03-24")
	o.run(jobs.Invoice)
	f := o.hire(clerkName, people.Clerk).take(cureCase{by: "kind=forecasts"})
	Equal(t, "kind and accept", fmt.Sprintf("%q %q", f.values["kind"], f.values["accept"]), `["forecasts"] [""]`)
}

func TestAPointThatChangesClassIsPlannedAtItsFirst(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.priced("5000", plannedByDistribution)
	o.load("points", "eic,contract,voltage_class,start\n%s,1,1,2025-04-16\n", eic(1))
	o.load("rates", "name,from,value\ndistribution:зразок:2,2025-01-01,1900\n")
	o.load("forecasts", "contract,month,kwh\n1,2025-04,1000\n")
	o.at("2025-03-24")
	held, billed := o.holdsOfContract1(jobs.Invoice)
	Equal(t, "held and billed", fmt.Sprint(held, billed), "[] 2280.00")
}
