package billing

// reclaim makes credit of what was paid towards void prepayments, as far as a new debt needs it.
func (b *Book) reclaim(debt Movement) {
	for i := b.settled; i < len(b.Debts); i++ {
		for void := &b.Debts[i]; void.Void() && len(void.Paid) > 0 && void.mayPay(debt.owner()); {
			lacking := debt.Amount.Sub(b.creditFor(debt.owner()))
			if lacking.Sign() <= 0 {
				return
			}
			fund := void.takeBack(lacking)
			b.addFund(fund)
			b.Clearings = append(b.Clearings, Clearing{From: fund.Ref, To: void.Ref, Date: debt.Date, Amount: fund.Amount.Neg(), By: fund.Kind})
		}
	}
}

func (b Book) creditFor(owner Owner) (credit Money) {
	for _, fund := range b.Funds {
		if fund.mayPay(owner) {
			credit = credit.Add(fund.Amount)
		}
	}
	return credit
}

// takeBack returns the newest money that has paid the debt, up to a sum.
func (d *Debt) takeBack(most Money) Fund {
	part := &d.Paid[len(d.Paid)-1]
	fund := Fund{Amount: part.Amount.atMost(most)}
	if last := len(d.Funds) - 1; last >= 0 {
		spent := &d.Funds[last]
		fund = Fund{spent.Ref, spent.Kind, spent.Amount.atMost(fund.Amount), spent.Owner}
		if spent.Amount = spent.Amount.Sub(fund.Amount); spent.Amount.IsZero() {
			d.Funds = d.Funds[:last]
		}
	}
	if part.Amount = part.Amount.Sub(fund.Amount); part.Amount.IsZero() {
		d.Paid = d.Paid[:len(d.Paid)-1]
	}
	return fund
}

// reopenFor takes what a refund needs beyond the credit from the debts that were paid last.
func (b *Book) reopenFor(refund Movement) {
	for i := len(b.Clearings) - 1; i >= 0; i-- {
		lacking, c := refund.Amount.Sub(b.creditFor(refund.owner())), b.Clearings[i]
		if lacking.Sign() <= 0 {
			return
		}
		debt := b.lastPieceOf(c.To)
		amount := b.cleared(c.From, c.To).atMost(lacking)
		isMoney := !c.Cancels && c.By != MovementKind(Purchase)
		if !isMoney || debt < 0 || amount.Sign() <= 0 || !b.Debts[debt].mayReopenFor(refund) {
			continue
		}
		b.raise(debt, amount, refund.Date)
		b.addFund(Fund{c.From, c.By, amount, refund.owner()})
		b.Clearings = append(b.Clearings, Clearing{From: c.From, To: c.To, Date: refund.Date, Amount: amount.Neg(), By: c.By, For: refund.Ref})
	}
}

// mayReopenFor is false of what has itself taken money back.
func (d Debt) mayReopenFor(refund Movement) bool {
	return d.Kind.Rules().rank != payingOutRank && d.Kind != MovementKind(Purchase) && d.mayPay(refund.owner())
}

func (b Book) lastPieceOf(ref string) int {
	for i := len(b.Debts) - 1; i >= 0; i-- {
		if b.Debts[i].Ref == ref {
			return i
		}
	}
	return -1
}

func (b Book) cleared(from, to string) (sum Money) {
	for _, c := range b.Clearings {
		if c.From == from && c.To == to {
			sum = sum.Add(c.Amount)
		}
	}
	return sum
}

// raise makes some of a paid debt owed again. After its due date that is a piece of its own, which is late only from that day.
func (b *Book) raise(i int, amount Money, day Date) {
	b.settled = min(b.settled, i)
	if debt := &b.Debts[i]; day <= debt.Due {
		debt.Amount = debt.Amount.Add(amount)
		return
	}
	piece := b.Debts[i]
	piece.Due, piece.Amount, piece.Paid, piece.Details, piece.Funds, piece.Place = day, amount, nil, nil, nil, 0
	b.Debts = append(b.Debts, piece)
}
