package billing

import (
	"cmp"
	"math/big"
	"slices"

	"rakhunok/internal/text/message"
)

// Budget is the most that one term of a contract may be billed. A zero figure sets no limit.
type Budget struct {
	Sum    Money  `json:"uah,omitzero"` // with VAT
	Volume Energy `json:"kwh,omitzero"`
}

// IsZero reports whether neither figure is set.
func (b Budget) IsZero() bool { return b.Sum.IsZero() && b.Volume == 0 }

func (b Budget) plus(other Budget) Budget {
	return Budget{b.Sum.Add(other.Sum), b.Volume + other.Volume}
}

func (b Budget) minus(other Budget) Budget { return b.plus(Budget{other.Sum.Neg(), -other.Volume}) }

// Under returns the budget with those of another's figures that are set.
func (b Budget) Under(other Budget) Budget {
	if !other.Sum.IsZero() {
		b.Sum = other.Sum
	}
	return Budget{b.Sum, cmp.Or(other.Volume, b.Volume)}
}

func (s Summary) taken() Budget { return Budget{s.Total, s.Volume} }

// Allowance is what may be billed for some of a contract's days, and what has been.
type Allowance struct {
	Days  Period
	Limit Budget
	// Billed has each month's newest settlement, or else its prepayments, and all that is Carried.
	Billed Budget
	// Carried is what another system billed. An extension carries what the old term's last month took beyond that term's sum.
	Carried     Budget
	IsExtension bool

	months  map[Month]Budget
	settled map[Month]bool
}

// HasLimits reports whether the contract or an addendum sets a sum or a volume.
func (c Contract) HasLimits() bool {
	return !c.Budget.IsZero() || slices.ContainsFunc(c.Amendments, func(a Amendment) bool { return a.State == AmendmentSigned && !a.Budget.IsZero() })
}

// Allowances returns that of the term that runs on day, and then those of its extensions. docs are the contract's own, by number.
func (c Contract) Allowances(docs []Summary, day Date) []Allowance {
	all := []Allowance{{Days: c.termOn(day), Limit: c.Budget}}
	for _, a := range c.signed() {
		switch last := &all[len(all)-1]; {
		case !last.Days.Contains(a.From):
		case a.Extends:
			extension := Allowance{Days: Period{From: a.From, To: last.Days.To}, Limit: a.Budget, IsExtension: true}
			last.Days.To = a.From - 1
			all = append(all, extension)
		default:
			last.Limit = last.Limit.Under(a.Budget)
		}
	}
	if !slices.ContainsFunc(docs, func(doc Summary) bool { return doc.Cancelled == 0 && doc.Days.To < all[0].Days.From }) { // it is our first term
		all[0].Carried = c.BilledBefore
	}
	for i := range all {
		if i > 0 && !all[i-1].Limit.Sum.IsZero() {
			all[i].Carried.Sum = all[i-1].Left().Sum.Neg().atLeastZero()
		}
		all[i].count(docs)
	}
	return all
}

// AllowanceOn returns the one that a day falls in, or else the nearest.
func (c Contract) AllowanceOn(docs []Summary, day Date) Allowance {
	all := c.Allowances(docs, day)
	return all[allowanceOf(all, day)]
}

func allowanceOf(all []Allowance, day Date) int {
	i := len(all) - 1
	for i > 0 && day < all[i].Days.From {
		i--
	}
	return i
}

func (a *Allowance) count(docs []Summary) {
	a.months, a.settled, a.Billed = map[Month]Budget{}, map[Month]bool{}, a.Carried
	for _, doc := range docs {
		switch {
		case doc.Cancelled != 0 || doc.Account != EnergyAccount || !a.Days.Contains(doc.Days.To):
		case doc.Settles():
			a.months[doc.Month], a.settled[doc.Month] = doc.taken(), true
		default:
			a.months[doc.Month] = a.months[doc.Month].plus(doc.taken())
		}
	}
	for _, month := range a.months {
		a.Billed = a.Billed.plus(month)
	}
}

// Left is below zero where more is billed. A figure means nothing where the Limit has none.
func (a Allowance) Left() Budget { return a.Limit.minus(a.Billed) }

// Sold returns Billed without the prepayments of months that have no act, and the last day that it is for.
func (a Allowance) Sold() (sold Budget, through Date) {
	sold = a.Carried
	for month := range a.settled {
		sold, through = sold.plus(a.months[month]), max(through, month.Last())
	}
	return sold, min(through, a.Days.last())
}

// RunsOut returns the month in which a limit is reached at the daily pace of what is Sold. It is zero where the allowance lasts, or has no pace yet.
func (a Allowance) RunsOut() (month Month) {
	sold, through := a.Sold()
	from := a.Days.From
	if a.Carried.IsZero() { // the days before our first month are not known
		from = through
		for first := range a.settled {
			from = min(from, max(first.First(), a.Days.From))
		}
	}
	for _, pair := range [][2]int64{{a.Limit.Sum.Kopecks(), sold.Sum.Kopecks()}, {int64(a.Limit.Volume), int64(sold.Volume)}} {
		const farOff = 100 * 366
		limit, used := pair[0], pair[1]
		if limit == 0 || used <= 0 || through == 0 {
			continue
		}
		lasts := new(big.Int).Mul(big.NewInt(limit), big.NewInt(int64(through-from+1)))
		if lasts.Quo(lasts, big.NewInt(used)).Cmp(big.NewInt(farOff)) < 0 {
			if day := from + Date(lasts.Int64()); a.Days.Contains(day) { //nolint:gosec // it is below farOff
				month = min(cmp.Or(month, day.Month()), day.Month())
			}
		}
	}
	return month
}

// checkBudget holds documents that raise what an allowance has been billed beyond its limits. own are all that the month would then have.
// A later month's prepayment does not hold an earlier month's act.
func (c *calculation) checkBudget(rise Money, own ...Summary) error {
	var last Summary
	if len(c.Earlier) > 0 {
		last = c.Earlier[len(c.Earlier)-1]
	}
	if c.Unlimited || !c.Contract.HasLimits() || c.days.Empty() || rise.Sign() <= 0 && last.Settles() {
		return nil
	}
	all := c.Contract.Allowances(c.Billed, c.days.To)
	i := allowanceOf(all, c.days.To)
	allowance, limit := all[i], all[i].Limit
	used := allowance.Carried
	for month, other := range allowance.months {
		if month < c.Month || month > c.Month && allowance.settled[month] {
			used = used.plus(other)
		}
	}
	for _, doc := range own {
		used = used.plus(doc.taken())
	}
	if last.Expected && i+1 < len(all) { // a shortfall that is known only in the new year may be paid under the extension
		limit = limit.withRoomOf(all[i+1])
	}
	var excesses []message.Text
	if !limit.Sum.IsZero() && used.Sum.Cmp(limit.Sum) > 0 {
		excesses = append(excesses, message.New("%s UAH, which is %s beyond its limit_uah of %s", used.Sum, used.Sum.Sub(limit.Sum), limit.Sum))
	}
	if limit.Volume != 0 && used.Volume > limit.Volume {
		excesses = append(excesses, message.New("%s kWh, which is %s beyond its limit_kwh of %s", used.Volume, used.Volume-limit.Volume, limit.Volume))
	}
	if len(excesses) == 0 {
		return nil
	}
	return holdf(NeedsLimit, "with this month the contract would be billed %s", message.Join(excesses, ", and "))
}

// withRoomOf goes by money alone, as an extension does.
func (b Budget) withRoomOf(extension Allowance) Budget {
	if b.Sum.IsZero() {
		return Budget{}
	}
	return Budget{Sum: b.Sum.Add(extension.Left().Sum).Add(extension.Carried.Sum)}
}

// nearPercent is how much of a limit is taken when a warning is due in any case.
const nearPercent = 90

// TellNearBudget says that the allowance that runs on day is near its limits, or nothing.
// It is near at 90%, and earlier if one more month like its largest would not fit. docs are the contract's own, by number.
func (c Contract) TellNearBudget(docs []Summary, day Date) message.Text {
	a := c.AllowanceOn(docs, day)
	var largest Budget
	var last Month
	for month, one := range a.months {
		largest, last = Budget{Kopecks(max(largest.Sum.Kopecks(), one.Sum.Kopecks())), max(largest.Volume, one.Volume)}, max(last, month)
	}
	if len(a.months) == 0 || !a.Days.Contains((last + 1).First()) { // nothing more will be billed
		return message.Text{}
	}
	isNear := func(used, month, limit int64) bool {
		return limit != 0 && (used*100 >= limit*nearPercent || used+month > limit)
	}
	var near []message.Text
	if isNear(a.Billed.Sum.Kopecks(), largest.Sum.Kopecks(), a.Limit.Sum.Kopecks()) {
		near = append(near, message.New("%s of its %s UAH", a.Billed.Sum, a.Limit.Sum))
	}
	if isNear(int64(a.Billed.Volume), int64(largest.Volume), int64(a.Limit.Volume)) {
		near = append(near, message.New("%s of its %s kWh", a.Billed.Volume, a.Limit.Volume))
	}
	if len(near) == 0 {
		return message.Text{}
	}
	return message.New("contract %s is near its limit: it has been billed %s", c.ID, message.Join(near, " and "))
}

// Buys returns the whole kWh that a sum with VAT pays for at a price.
func (r VATRate) Buys(sum Money, price Price) Energy {
	if sum.Sign() <= 0 || price.Sign() <= 0 {
		return 0
	}
	kwh, _ := sum.value.Mul(hundred).Shift(3).QuoRem(price.value.Mul(hundred.Add(r.Percent())), 0)
	return Energy(kwh.IntPart()) * kilowattHour
}
