package vat_test

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/vat"
)

func TestMain(m *testing.M) {
	Seed()
	os.Exit(m.Run())
}

// story is one contract's facts, with its tax documents as a database would keep them.
type story struct {
	vat.Facts
	serial int
	// charged is what each month's documents have charged so far.
	charged map[billing.Month]billing.Money
	cases   []vat.Case
}

func newStory(method vat.Method) *story {
	return &story{charged: map[billing.Month]billing.Money{}, Facts: vat.Facts{
		Settings: vat.Settings{Methods: []vat.DatedMethod{{Method: method}}}, Contract: "1", Documents: map[string]billing.Document{},
		Consumer: billing.Party{Name: "ТОВ Покупець", Code: "99001016", VATNumber: "990010126551"},
	}}
}

// energy is a line of some Wh at a price in kopecks per MWh.
func energy(wh, kopecks int64) billing.Line {
	volume, price := billing.Energy(wh), new(billing.Price)
	_ = price.UnmarshalText([]byte(billing.Kopecks(kopecks).String())) // it is a sum's own text
	return billing.Line{Volume: &volume, Price: price, Amount: billing.Kopecks((wh*kopecks + 500_000) / 1_000_000)}
}

func charge(label string, kopecks int64) billing.Line {
	return billing.Line{Label: label, Volume: new(billing.Energy), Price: new(billing.Price), Amount: billing.Kopecks(kopecks)}
}

func (s *story) issue(kind billing.Kind, month billing.Month, day billing.Date, lines ...billing.Line) billing.Document {
	s.serial++
	doc := billing.Document{Content: billing.Content{Consumer: s.Consumer, Lines: lines}, Summary: billing.Summary{
		Number: billing.Number{Year: 2026, Serial: s.serial}, Kind: kind, Account: billing.EnergyAccount, Contract: s.Contract, Month: month, Days: month.Days(), Issued: day,
	}}
	for _, line := range lines {
		doc.Net, doc.Volume = doc.Net.Add(line.Amount), doc.Volume+*line.Volume
	}
	doc.VAT = billing.Kopecks((doc.Net.Kopecks() + 2) / 5)
	doc.Total = doc.Net.Add(doc.VAT)
	doc.Charge, s.charged[month] = doc.Total.Sub(s.charged[month]), doc.Total
	s.Documents[doc.Number.String()] = doc
	s.Movements = append(s.Movements, doc.Movement(billing.Accrued{}))
	return doc
}

func (s *story) move(kind billing.MovementKind, prefix string, day billing.Date, amount billing.Money) {
	s.serial++
	s.Movements = append(s.Movements, billing.Movement{Date: day, Kind: kind, Ref: fmt.Sprint(prefix, s.serial), Account: billing.EnergyAccount, Amount: amount})
}

func (s *story) pay(day billing.Date, amount billing.Money) {
	s.move(billing.Paid, "P", day, amount.Neg())
}

func (s *story) refund(day billing.Date, amount billing.Money) {
	s.move(billing.MovementKind(billing.Refund), "E", day, amount)
}

// draft replaces the drafts by those of a day, and returns them.
func (s *story) draft(day billing.Date) []vat.Document {
	s.Day = day
	drafted := vat.Draft(s.Facts)
	drafts := drafted.Drafts
	s.cases, s.Handled, s.Upgrade.Through = drafted.Cases, append(s.Handled, drafted.Marks...), 0
	s.Stored = slices.DeleteFunc(s.Stored, func(doc vat.Document) bool { return doc.Exported == 0 })
	slices.SortStableFunc(drafts, func(a, b vat.Document) int { return cmp.Compare(a.Date, b.Date) })
	invoices := map[string]int{}
	for i := range drafts {
		doc := &drafts[i]
		doc.Number = len(s.Stored) + 1
		if doc.IsCorrection() {
			doc.Corrects.Number = cmp.Or(doc.Corrects.Number, invoices[doc.Chain])
		} else {
			invoices[doc.Chain] = doc.Number
		}
		s.Stored = append(s.Stored, *doc)
	}
	return drafts
}

func (s *story) export(day billing.Date) []vat.Document {
	drafts := s.draft(day)
	for i := range s.Stored {
		s.Stored[i].Exported = cmp.Or(s.Stored[i].Exported, day)
	}
	return drafts
}

// written gives each document a heading, and each of its rows a line.
func written(docs []vat.Document) string {
	var text strings.Builder
	for _, doc := range docs {
		fmt.Fprintf(&text, "\n%s %s, by %s, %s", doc.Name(), doc.Date, doc.Deadline, doc.Registrar().English)
		if doc.IsCorrection() {
			fmt.Fprintf(&text, ", to %d", doc.Corrects.Number)
		}
		if doc.Revises {
			text.WriteString(", revising")
		}
		for _, l := range doc.Lines {
			fmt.Fprintf(&text, "\n  %d: %s × %s = %s + %s", l.Number, l.Quantity, l.PriceText(), l.Net, l.VAT)
			if l.Reason != 0 {
				fmt.Fprintf(&text, " (%d/%d)", l.Reason, l.Group)
			}
			if l.Label != "" {
				text.WriteString(" " + l.Label)
			}
		}
	}
	return text.String()
}

func (s *story) reasons() string {
	var all []string
	for _, c := range s.cases {
		all = append(all, fmt.Sprintf("%s by %s: %s", c.Date, c.Deadline, c.Reason))
	}
	return strings.Join(all, "\n")
}
