package billing_test

import (
	"fmt"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

// solar feeds in 2 MWh at 3,000 and 1 MWh at 6,000, and consumes at 5,000 + 100 + 700, with 400 for distribution.
func solar(t *testing.T, consumedKWh int64) *scene {
	s := newScene(t, "active-consumer", "2025-04")
	s.Contract.Consumer = billing.Party{Name: "ТОВ Сонце", Code: sample.TaxCode(1), VATNumber: sample.VATNumber(sample.TaxCode(1))}
	consumed, fedIn := flat(s.Month, 0), flat(s.Month, 0)
	consumed[0], fedIn[11], fedIn[12] = consumedKWh*1000, 2000_000, 1000_000
	s.market(billing.DAM)[11], s.market(billing.DAM)[12] = 3000_00, 6000_00
	s.point(billing.GroupA, consumed, noTotal)
	s.Readings = append(s.Readings, billing.Reading{EIC: sample.EIC(1).Export(), Month: s.Month, Version: 1, Hours: fedIn})
	return s
}

func describePurchase(doc billing.Document) string {
	return fmt.Sprintf("%s, VAT %s, charge %s, set off %s, due %s", lines(doc), doc.VAT, doc.Charge, doc.SetOff, doc.Due)
}

func TestEnergyFedInIsPricedByTheHourAndSetOff(t *testing.T) {
	// 0.9 × 12,000 / 3 MWh = 3,600.
	const bought = "3000.000 × 3600.00 = 10800.00, "
	Equal(t, "within the sale", describePurchase(solar(t, 10_000).month()[1]), bought+"VAT 2160.00, charge -12960.00, set off 12960.00, due 2025-05-15")
	s := solar(t, 500) // 0.5 MWh × 6,200 × 1.2
	Equal(t, "beyond it", describePurchase(s.month()[1]), bought+"VAT 2160.00, charge -12960.00, set off 3720.00, due 2025-05-15")
	s.Contract.Netting = billing.PaidApart
	s.Contract.Consumer.VATNumber, s.Contract.Consumer.NotVATPayer = "", true
	Equal(t, "apart, from one that pays no VAT", describePurchase(s.month()[1]), bought+"VAT 0.00, charge -10800.00, set off 0.00, due 2025-05-15")
}

func TestAPurchaseWaitsForWhatIsNotKnown(t *testing.T) {
	s := solar(t, 500)
	s.Contract.Consumer.VATNumber = ""
	s.held(billing.NeedsTaxStatus, "no vat_number")
	s.Contract.Consumer = billing.Party{Name: "Петренко І. І.", Code: "1234567899", NotVATPayer: true}
	s.held(billing.NeedsTaxStatus, "private person", "withheld")
	s.Contract.Consumer.Name = "ФОП Петренко І. І."
	Equal(t, "a sole trader", s.month()[1].Total, "10800.00")

	s.Readings[1].Hours[40] = billing.Missing
	s.held(billing.NeedsMeterData, "lacks export_kwh", "2025-04-02")
	s.Readings = s.Readings[:1]
	s.held(billing.NeedsMeterData, "no point has export_kwh")

	s = solar(t, 100)
	s.Guard.Factor = decimal.NewFromInt(5)
	s.Approved = []string{s.held(billing.NeedsApproval, "3000.000 kWh fed in is over 20 times")}
	Equal(t, "once approved", len(s.month()), "2")
}

func TestAPointThatFedInLastMonthIsNotTakenAsZero(t *testing.T) {
	s := solar(t, 500)
	s.point(billing.GroupB, nil, 100)
	Equal(t, "a point without a plant", s.month()[1].Volume, "3000.000")
	s.Readings = append(s.Readings, billing.Reading{EIC: sample.EIC(2).Export(), Month: s.Month - 1, Hours: flat(s.Month-1, 1)})
	s.held(billing.NeedsMeterData, string(sample.EIC(2))+" lacks export_kwh")
}

// bought adds a month's purchase act that is set off.
func (b *book) bought(kind billing.Kind, month, issued, due, charge, setOff string) billing.Summary {
	doc := billing.Summary{
		Number: billing.Number{Year: 2025, Serial: len(b.movements) + 1}, Kind: kind, Account: billing.PurchaseAccount, Month: Month(month),
		Issued: Date(issued), Due: Date(due), Charge: Money(charge), Particulars: billing.Particulars{Netted: true, SetOff: Money(setOff)},
	}
	b.movements = append(b.movements, doc.Movement(billing.Accrued{}))
	return doc
}

func (b *book) enter(kind billing.EntryKind, account billing.Account, day, amount string) {
	entry := billing.Entry{ID: billing.EntryID(len(b.movements) + 1), Kind: kind, Date: Date(day), Account: account, Amount: Money(amount)}
	b.movements = append(b.movements, entry.Movements()...)
}

func (b *book) netted(t *testing.T, day string) string {
	balance := b.balance(t, day)
	return fmt.Sprintf("energy %s, we owe %s by %s, unpaid %v", balance.Energy, balance.SupplierOwes, balance.SupplierDue, b.unpaid(t, day))
}

func TestASurplusIsTheSuppliersDebt(t *testing.T) {
	b := newBook("active-consumer")
	b.debt("2025-04-20", "1000")
	b.invoice(billing.Planned, "2025-05", "2025-04-22", "2025-05-25", "700")
	final := b.invoice(billing.Final, "2025-04", "2025-05-10", "2025-05-20", "3720")
	b.movements[0].Month = Month("2025-03")
	b.bought(billing.Purchase, "2025-04", "2025-05-10", "2025-05-15", "-12960", "3720")
	Equal(t, "it pays an old debt, and no prepayment", b.netted(t, "2025-05-10"), "energy -7540.00, we owe 8240.00 by 2025-05-15, unpaid [0.00 700.00 0.00]")
	p := billing.NewPayable(final, b.movements)
	Equal(t, "the invoice", fmt.Sprint(p.ToPay, p.SetOff, p.SupplierOwes, p.SupplierDue, p.Overpaid), "0.00 12960.00 8240.00 2025-05-15 1000.00")

	b.invoice(billing.Final, "2025-05", "2025-06-10", "2025-06-20", "300")
	b.bought(billing.Purchase, "2025-05", "2025-06-10", "2025-06-15", "-1500", "1000")
	Equal(t, "the next set-off leaves it due", b.netted(t, "2025-06-10"), "energy -8740.00, we owe 8740.00 by 2025-05-15, unpaid [0.00 0.00 0.00 0.00]")
	b.enter(billing.Payout, billing.EnergyAccount, "2025-06-11", "8240")
	Contains(t, b.netted(t, "2025-06-11"), "energy -500.00, we owe 500.00 by 2025-06-15")
	b.bought(billing.Correction, "2025-04", "2025-06-12", "2025-06-19", "800", "0")
	Equal(t, "less was fed in", b.netted(t, "2025-06-12"), "energy 300.00, we owe 0.00 by , unpaid [0.00 0.00 0.00 0.00 300.00]")
}

func TestSurplusesKeepTheLedgerWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := drawBook(t)
		for range rapid.IntRange(1, 6).Draw(t, "purchases") {
			day, kopecks := drawDay(t), rapid.Int64Range(1, 5_000_000).Draw(t, "kopecks")
			amount, month := billing.Kopecks(kopecks), (day.Month() - 1).String()
			switch rapid.IntRange(0, 3).Draw(t, "kind") {
			case 0:
				b.enter(billing.Payout, billing.EnergyAccount, day.String(), amount.String())
			case 1:
				b.bought(billing.Correction, month, day.String(), (day + 5).String(), amount.String(), "0")
			default:
				b.bought(billing.Purchase, month, day.String(), (day + 5).String(), amount.Neg().String(), billing.Kopecks(rapid.Int64Range(0, kopecks).Draw(t, "set off")).String())
			}
		}
		var checkpoint billing.Ledger
		for day := Date("2023-11-01"); day < Date("2025-01-01"); day += billing.Date(rapid.IntRange(20, 90).Draw(t, "step")) {
			ledger := checkpoint.Advanced(b.movements, day, day)
			accrual := Must(ledger.Accrue(b.contract, offers(), b.rates))(t)
			balance := ledger.Balance("1", accrual)
			Equal(t, "from the checkpoint", balance, fmt.Sprint(b.balance(t, day.String())))
			Equal(t, "the statement", billing.Statements(b.movements, billing.Period{To: day})[0].Closing, balance.Energy.String())
			checkpoint = ledger.Fold(accrual)
		}
	})
}

func TestAMonthStaysOnTheAccountThatItBeganOn(t *testing.T) {
	s := solar(t, 500)
	docs := s.month()
	s.Earlier, s.Beside, s.Contract.Netting = []billing.Summary{docs[0].Summary}, []billing.Summary{docs[1].Summary}, billing.PaidApart
	s.Readings[1].Hours[12] = 0
	correction := Must(billing.CorrectMonth(s.inputs(), docs[0], true))(t)[0]
	NoError(t, correction.Verify())
	Equal(t, "1 MWh × 5,400 × 1.2", fmt.Sprint(correction.Charge, correction.Netted), "6480.00 true")
}
