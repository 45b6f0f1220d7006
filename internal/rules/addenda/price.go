package addenda

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
)

// repricing is a draft with the price that it starts from.
type repricing struct {
	*drafting
	terms billing.Terms
	was   billing.Quote
	cap   priceCap
}

func (d *drafting) changePrice() error {
	if len(d.asked.Parameters) == 0 && d.Ground != Market && !d.Ground.isOutsideCap() {
		return nil
	}
	r := repricing{drafting: d, terms: d.contract().TermsOn(d.From)}
	var err error
	if r.was, err = d.quote(r.terms, d.From); err != nil {
		return err
	}
	d.Reprices = true
	switch followsMarket := r.was.Month != 0; {
	case followsMarket && (d.Ground == Market || d.Ground == Average && len(d.asked.Parameters) > 0):
		return message.Errorf("the price of offer %s follows the market by itself, so no parameter may; the ground average states a month's price", r.terms.Offer)
	case followsMarket && d.Ground == Average:
		return r.stateMonth()
	case d.Ground == Tariff && len(d.asked.Parameters) == 0 && len(r.was.Tariffs) > 0:
		return r.stateTariffs()
	}
	return r.changeParameters()
}

func (d *drafting) quote(terms billing.Terms, tariffsOn billing.Date) (billing.Quote, error) {
	quote, err := d.Quote(terms, tariffsOn, d.Volume)
	if err != nil {
		return quote, message.Errorf("the contract's price cannot be worked out: %s", err)
	}
	return quote, nil
}

func (d *drafting) setPrice(was, now billing.Quote) {
	d.Price = &PriceChange{Was: was, Now: now}
	d.Price.Percent = percentOf(d.Price.rise(), was.Price.Decimal())
}

// stateMonth puts a formula's price for a month beside that of the month before.
func (r repricing) stateMonth() error {
	month := r.From.Month()
	if r.was.Month != month || r.From != max(month.First(), r.contract().Term.From) {
		return message.Errorf("a formula's price is stated from the 1st of a month whose prices are all in")
	}
	before := *r.drafting
	before.Month--
	was, wasErr := before.quote(r.contract().TermsOn(r.From-1), r.From-1)
	base, baseErr := r.Average(before.Month.Days())
	recent, recentErr := r.Average(month.Days())
	r.setPrice(was, r.was)
	r.Evidence = movement(Level{before.Month.Days(), base}, Level{month.Days(), recent})
	return cmp.Or(wasErr, baseErr, recentErr)
}

// stateTariffs is for a price that reads its tariffs itself.
func (r repricing) stateTariffs() error {
	was, err := r.quote(r.terms, r.From-1)
	r.Tariffs = slices.DeleteFunc(slices.Clone(r.was.Tariffs), func(now billing.Rate) bool {
		return slices.ContainsFunc(was.Tariffs, func(old billing.Rate) bool { return old.Name == now.Name && old.Value.Equal(now.Value) })
	})
	if err == nil && len(r.Tariffs) == 0 {
		return message.Errorf("no tariff in the contract's price changes on %s; import the new one, and start on its first day", r.From)
	}
	r.setPrice(was, r.was)
	return err
}

func (r repricing) changeParameters() error {
	asked, err := r.askedParameters()
	if err != nil {
		return err
	}
	if r.Ground.TakesEvidence() {
		err = r.gatherEvidence()
	}
	if err == nil {
		r.cap, err = r.readCap()
	}
	var excesses []message.Text
	r.Parameters = map[string]decimal.Decimal{}
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		if err == nil {
			var excess []message.Text
			excess, err = r.setParameter(name, asked[name])
			excesses = append(excesses, excess...)
		}
	}
	if err != nil {
		return err
	}
	now, err := r.quote(r.terms.With(r.Parameters), r.From)
	if err != nil {
		return err
	}
	r.setPrice(r.was, now)
	if !r.Ground.isOutsideCap() {
		r.Price.TotalPercent = new(r.cap.totalPercent(now.Price))
		excesses = append(excesses, r.cap.excesses(now.Price)...)
	}
	if r.From.Day() > 1 && r.From > r.contract().Term.From {
		err = r.Offer.CheckMidMonth(r.Parameters)
	}
	return cmp.Or(refusal(append(excesses, r.groundless()...)), r.checkChanged(), err)
}

// askedParameters takes the price's one parameter where the request names none.
func (r repricing) askedParameters() (map[string]*decimal.Decimal, error) {
	for name := range r.asked.Parameters {
		if !slices.Contains(r.Offer.Parameters(), name) {
			return nil, message.Errorf("offer %s has no parameter %q; %s", r.terms.Offer, name, suggest.Hint(name, r.Offer.Parameters()))
		}
	}
	if len(r.asked.Parameters) > 0 {
		return r.asked.Parameters, nil
	}
	read := slices.DeleteFunc(r.Offer.Parameters(), func(name string) bool { return !r.Offer.PriceReads(name) })
	if len(read) != 1 {
		return nil, message.Errorf("name the parameter to change; offer %s has %s", r.terms.Offer, message.Or(message.Terms(read, ", "), message.Term("none")))
	}
	return map[string]*decimal.Decimal{read[0]: nil}, nil
}

// ValueOf returns a parameter under some terms: their own, or else the offer's.
func ValueOf(name string, terms billing.Terms, offer *billing.Offer) decimal.Decimal {
	if own, isOwn := terms.Parameters[name]; isOwn {
		return own
	}
	return offer.Default(name)
}

// setParameter takes the stated value, or else the most that is allowed. It returns how a stated one goes beyond its ground.
func (r repricing) setParameter(name string, stated *decimal.Decimal) (excesses []message.Text, err error) {
	const usualDecimals = 2
	old := ValueOf(name, r.terms, r.Offer)
	decimals := max(usualDecimals, -old.Exponent())
	most, why := old, message.Text{}
	switch {
	case r.Evidence != nil:
		most, why = r.Evidence.carry(old, decimals), r.Evidence.Message()
	case r.Ground == Tariff:
		most, why, err = r.withTariffChange(old)
	case stated == nil:
		err = message.Errorf("give the new value of %s", message.Term(name))
	}
	switch {
	case err != nil:
		return nil, err
	case stated == nil && r.Ground == Market && !most.GreaterThan(old):
		return nil, message.Errorf("%s, which allows no rise", why)
	case stated == nil && r.Ground == Market:
		most, err = r.withinCap(name, old, most, decimals)
		stated = &most
	case stated == nil:
		stated = &most
	case !why.IsZero() && stated.GreaterThan(most) && (r.Ground != Market || stated.GreaterThan(old)):
		excesses = append(excesses, message.New("%s, which allows %s of at most %s", why, message.Term(name), most))
	}
	if r.Parameters[name] = *stated; !stated.Equal(old) {
		r.Changes = append(r.Changes, r.Offer.ChangeOf(name, old, *stated))
	}
	return excesses, err
}

// withTariffChange is for a price that has transmission within a parameter.
func (r repricing) withTariffChange(old decimal.Decimal) (most decimal.Decimal, why message.Text, err error) {
	id := r.contract().ID
	was, wasKnown := r.Rates.On(billing.Transmission, id, r.From-1)
	now, isKnown := r.Rates.On(billing.Transmission, id, r.From)
	switch {
	case r.Offer.PriceReads(string(billing.Transmission)):
		return old, why, message.Errorf("offer %s reads the tariff itself, so no parameter may follow it; name none", r.terms.Offer)
	case len(r.asked.Parameters) > 1:
		return old, why, message.Errorf("a tariff's change goes into one parameter; name only that")
	case !wasKnown || !isKnown || was.Value.Equal(now.Value):
		return old, why, message.Errorf("no tariff in the contract's price changes on %s; import the new one, and start on its first day", r.From)
	}
	return old.Add(now.Value.Sub(was.Value)), message.New("transmission goes from %s to %s", was.Value, now.Value), nil
}

// withinCap finds by halving the highest value, from old to most, whose price the cap allows.
func (r repricing) withinCap(name string, old, most decimal.Decimal, decimals int32) (decimal.Decimal, error) {
	step, half := decimal.New(1, -decimals), decimal.New(5, -1)
	fits, exceeds := old, most.Add(step)
	for exceeds.Sub(fits).GreaterThan(step) {
		middle := fits.Add(exceeds).Mul(half).RoundFloor(decimals)
		quote, err := r.quote(r.terms.With(r.Parameters).With(map[string]decimal.Decimal{name: middle}), r.From)
		if err != nil {
			return old, err
		}
		if len(r.cap.excesses(quote.Price)) == 0 {
			fits = middle
		} else {
			exceeds = middle
		}
	}
	if fits.Equal(old) {
		return old, message.Errorf("the contract's price_cap leaves no room for another rise")
	}
	return fits, nil
}

// groundless refuses a rise that has no evidence where it needs some.
func (r repricing) groundless() []message.Text {
	switch {
	case r.Price.rise().Sign() <= 0:
	case r.Ground == Lower:
		return []message.Text{message.New("the price would rise, from %s to %s UAH/MWh", r.Price.Was.Price, r.Price.Now.Price)}
	case r.Ground == Agreed && r.contract().PriceCap != billing.Uncapped:
		return []message.Text{message.New("under a price_cap a rise needs the ground market, average or tariff")}
	}
	return nil
}

func (r repricing) checkChanged() error {
	if len(r.Changes) == 0 {
		return message.Errorf("the contract already has those values on %s", r.From)
	}
	return nil
}
