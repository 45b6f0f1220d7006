package billing

import "rakhunok/internal/text/suggest"

// These give other programs the English of a message. The product itself uses the message, which can be translated.

// DidYouMean returns a question that names the valid word nearest to a mistyped one, or lists them when none is near.
func DidYouMean(word string, valid []string) string { return suggest.Hint(word, valid).English }

// Gaps is the English of TellGaps.
func (h Hours) Gaps(days Period) string { return h.TellGaps(days).English }

// InnerGaps is the English of TellInnerGaps.
func (h Hours) InnerGaps(m Month) string { return h.TellInnerGaps(m).English }

// Left is the English of TellLeft.
func (f Filing) Left() string { return f.TellLeft().English }

// Doubt is the English of TellDoubt.
func (g Guard) Doubt(volume Energy, days Period, history []Summary, declared Declared) string {
	return g.TellDoubt(volume, days, history, declared).English
}

// DoubtOrder is the English of TellOrderDoubt.
func (g Guard) DoubtOrder(volume Energy, days Period, history []Summary, declared Declared) string {
	return g.TellOrderDoubt(volume, days, history, declared).English
}

// BudgetWarning is the English of TellNearBudget.
func (c Contract) BudgetWarning(docs []Summary, day Date) string {
	return c.TellNearBudget(docs, day).English
}
