package jobs_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
)

// due is a line in a consumer's diary of payments.
type due struct {
	doc     billing.Summary // as printed: its number, month and account
	amount  billing.Money
	day     billing.Date
	purpose string
}

func (d due) String() string { return fmt.Sprint(d.doc.Number, ": ", d.amount, " by ", d.day) }

// reader is a company that knows only what its letters and their PDFs say.
type reader struct {
	payer    int
	diary    []due
	received map[billing.Number]bool
	paid     map[billing.Account]billing.Money
}

const printedSum, printedDay = `(\d[\d ]*,\d\d)`, `(\d\d\.\d\d\.\d{4})`

var (
	anySum        = regexp.MustCompile(printedSum + ` грн`)
	documentLine  = regexp.MustCompile(`^[^№]*№ (\d{4}-\d{6}) від `)
	ownAsk        = regexp.MustCompile(`До сплати: ` + printedSum + ` грн, до ` + printedDay)
	listedAsk     = regexp.MustCompile(printedSum + ` грн за рахунком № (\S+) сплатіть (?:до|негайно: строк минув) ` + printedDay)
	remindedAsk   = regexp.MustCompile(`№ (\d{4}-\d{6}): ` + printedSum + ` грн, строк оплати ` + printedDay)
	listedRest    = regexp.MustCompile(`№ (\S+) — ` + printedSum + ` грн, строк ` + printedDay)
	leftLine      = regexp.MustCompile(`лишається сплатити ` + printedSum + ` грн (за електроенергію|санкцій)`)
	printedReason = regexp.MustCompile(`Призначення платежу:? (Оплата .*?(?:без ПДВ|ПДВ ` + printedSum + ` грн))`)
)

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func sumOf(printed string) billing.Money {
	return Money(strings.NewReplacer(" ", "", ",", ".").Replace(printed))
}

func dayOf(printed string) billing.Date {
	return Date(printed[6:] + "-" + printed[3:5] + "-" + printed[:2])
}

func paragraphsOf(letter standin.Email) (all []string) {
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(letter.Text, "\r", ""), "\n\n") {
		all = append(all, oneLine(paragraph))
	}
	return all
}

// listedIn returns the sums that a paragraph lists under their invoices' numbers. details has the purpose to pay them with.
func listedIn(paragraph, details string, docs map[billing.Number]billing.Summary) (asks []due) {
	for _, ask := range listedAsk.FindAllStringSubmatch(paragraph, -1) {
		asks = append(asks, due{docs[Number(ask[2])], sumOf(ask[1]), dayOf(ask[3]), printedReason.FindStringSubmatch(details)[1]})
	}
	return asks
}

func (d due) isAmong(asks []due) bool {
	return slices.ContainsFunc(asks, func(ask due) bool { return ask.doc.Number == d.doc.Number })
}

func (r *reader) forget(isPast func(due) bool) { r.diary = slices.DeleteFunc(r.diary, isPast) }

func (r *reader) planned(account billing.Account) (sum billing.Money) {
	for _, d := range r.diary {
		if d.doc.Account == account {
			sum = sum.Add(d.amount)
		}
	}
	return sum
}

// read takes a letter of documents into the diary. pdfs is the text of its files, by name.
func (r *reader) read(letter standin.Email, pdfs map[string]string, docs map[billing.Number]billing.Summary) {
	asked := map[billing.Number]bool{}
	for _, paragraph := range paragraphsOf(letter) {
		if left := leftLine.FindStringSubmatch(paragraph); left != nil {
			account := map[string]billing.Account{"за електроенергію": billing.EnergyAccount, "санкцій": billing.GeneralAccount}[left[2]]
			r.readRests(paragraph, account, asked)
		}
		if found := documentLine.FindStringSubmatch(paragraph); found != nil {
			doc := docs[Number(found[1])]
			r.received[doc.Number] = true
			r.readDocument(doc, paragraph, pdfs[found[1]+"-invoice.pdf"]+oneLine(letter.Text), docs, asked)
		}
	}
}

func (r *reader) readDocument(doc billing.Summary, paragraph, details string, docs map[billing.Number]billing.Summary, asked map[billing.Number]bool) {
	asks := listedIn(paragraph, details, docs)
	if own := ownAsk.FindStringSubmatch(paragraph); own != nil {
		asks = append(asks, due{doc, sumOf(own[1]), dayOf(own[2]), printedReason.FindStringSubmatch(details)[1]})
	}
	account := doc.Account
	r.forget(func(d due) bool {
		settlesItsMonth := doc.Kind != billing.Planned && account == billing.EnergyAccount && d.doc.Account == account && d.doc.Month == doc.Month
		endsAll := strings.Contains(paragraph, "Сплачувати нічого не потрібно") && d.doc.Account == account
		return !asked[d.doc.Number] && (settlesItsMonth || endsAll || d.isAmong(asks))
	})
	for _, ask := range asks {
		asked[ask.doc.Number] = true
	}
	r.diary = append(r.diary, asks...)
}

// readRests puts what a letter says is left of earlier invoices in the place of their dues.
func (r *reader) readRests(paragraph string, account billing.Account, stated map[billing.Number]bool) {
	earlier := slices.Clone(r.diary)
	r.forget(func(d due) bool { return d.doc.Account == account && !stated[d.doc.Number] })
	for _, rest := range listedRest.FindAllStringSubmatch(paragraph, -1) {
		if i := slices.IndexFunc(earlier, func(d due) bool { return d.doc.Number == Number(rest[1]) }); i >= 0 {
			r.diary = append(r.diary, due{earlier[i].doc, sumOf(rest[2]), dayOf(rest[3]), earlier[i].purpose})
		}
	}
}

func (r *reader) readCancellation(letter standin.Email, docs map[billing.Number]billing.Summary) {
	for line := range strings.Lines(letter.Text) {
		if found := documentLine.FindStringSubmatch(oneLine(line)); found != nil {
			r.forget(func(d due) bool { return d.doc.Number == Number(found[1]) })
		}
	}
	for _, paragraph := range paragraphsOf(letter) {
		asks := listedIn(paragraph, paragraph, docs)
		r.forget(func(d due) bool { return d.isAmong(asks) })
		r.diary = append(r.diary, asks...)
	}
}

// expects reports whether the diary has all that a reminder asks for.
func (r *reader) expects(reminder standin.Email) bool {
	asks := remindedAsk.FindAllStringSubmatch(oneLine(reminder.Text), -1)
	return len(asks) > 0 && !slices.ContainsFunc(asks, func(ask []string) bool {
		lacking := sumOf(ask[2])
		for _, d := range r.diary {
			if d.day <= dayOf(ask[3]) {
				lacking = lacking.Sub(d.amount)
			}
		}
		return lacking.Sign() > 0
	})
}
