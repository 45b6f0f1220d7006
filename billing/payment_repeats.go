package billing

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/internal/text/message"
)

// RepeatWithinDays is how far apart two exports may date one payment, as by its document's day and its posting.
const RepeatWithinDays = 5

// Content is what makes two rows of statements the same payment, however their banks spell it.
func (p Payment) Content() string {
	purpose := strings.NewReplacer(`"`, "", "'", "", "’", "", "ʼ", "", "«", "", "»", "").Replace(Fold(p.Purpose))
	return fmt.Sprintf("%s|%s|%s|%s|%s|%s", p.IBAN, p.Date, p.Amount, unpad(string(p.Payer)), unpad(p.Reference), purpose)
}

// NewPayments returns the rows of one statement that are not among the stored payments. One bank ID is one payment,
// and equal rows without IDs are told apart by counting them. A row that may be a stored payment in another form
// is returned waiting, with Repeats set.
// Pass as stored every payment that is dated within RepeatWithinDays of a row, or has a row's bank ID.
func NewPayments(statement, stored []Payment) []Payment {
	fresh, _ := NewAndKnownPayments(statement, stored)
	return fresh
}

// NewAndKnownPayments is NewPayments, and also returns the stored payments that the other rows are.
func NewAndKnownPayments(statement, stored []Payment) (fresh []Payment, knownIDs []PaymentID) {
	known := newKnownPayments(stored)
	fresh = slices.DeleteFunc(slices.Clone(statement), known.hasByID)
	fresh = slices.DeleteFunc(fresh, known.hasByContent)
	for i, claimed := range known.claimed {
		if claimed {
			knownIDs = append(knownIDs, stored[i].ID)
		}
	}
	for i, p := range fresh {
		if twin, found := known.twinOf(p); found {
			fresh[i] = p.AsRepeatOf(twin)
		}
	}
	return fresh, knownIDs
}

// AsRepeatOf returns the payment waiting, as one that may be twin in another form.
func (p Payment) AsRepeatOf(twin Payment) Payment {
	p.Repeats = twin.ID
	p.Placement = waiting("it may repeat %s, %s; if so, set it aside with `rakhunok payments not-ours`", twin.ID, likeness(p, twin))
	return p
}

func likeness(p, twin Payment) message.Text {
	switch {
	case p.hasBankIDOf(twin):
		return message.New("which has the same bank ID but is of %s UAH on %s", twin.Amount, twin.Date)
	case p.Date != twin.Date:
		return message.New("which has the same payer, sum and reference on %s", twin.Date)
	}
	return message.New("which has the same day, payer and sum")
}

func (p Payment) hasBankIDOf(other Payment) bool {
	return p.BankID != "" && p.BankID == other.BankID && p.IBAN == other.IBAN
}

// knownPayments lets each stored payment answer for one row of a statement.
type knownPayments struct {
	stored    []Payment
	claimed   []bool
	hasTwin   []bool // a row of the statement is a known repeat of it
	byID      map[PaymentID]int
	byBankID  map[string][]int
	byContent map[string][]int
	bySum     map[int64][]int
	seen      map[string]bool // the statement's own rows that have an ID
}

func newKnownPayments(stored []Payment) *knownPayments {
	k := &knownPayments{
		stored: stored, claimed: make([]bool, len(stored)), hasTwin: make([]bool, len(stored)), byID: map[PaymentID]int{},
		byBankID: map[string][]int{}, byContent: map[string][]int{}, bySum: map[int64][]int{}, seen: map[string]bool{},
	}
	for i, p := range stored {
		content, sum := p.Content(), p.Amount.Kopecks()
		k.byID[p.ID] = i
		if p.BankID != "" {
			k.byBankID[p.BankID] = append(k.byBankID[p.BankID], i)
		}
		k.byContent[content] = append(k.byContent[content], i)
		k.bySum[sum] = append(k.bySum[sum], i)
	}
	return k
}

// claim takes the first of candidates that fits and is free. A suspected repeat and its original are one payment.
func (k *knownPayments) claim(candidates []int, fits func(Payment) bool) (Payment, bool) {
	for _, i := range candidates {
		if old := k.stored[i]; !k.claimed[i] && fits(old) {
			k.claimed[i] = true
			if original, loaded := k.byID[old.Repeats]; old.isSuspect() && loaded {
				k.hasTwin[original] = true
			}
			return old, true
		}
	}
	return Payment{}, false
}

// isSuspect is true of a possible repeat until the operator assigns it as a payment of its own.
func (p Payment) isSuspect() bool { return p.Repeats != 0 && p.State != Assigned }

func (k *knownPayments) hasByID(p Payment) bool {
	if p.BankID == "" {
		return false
	}
	key := fmt.Sprint(p.IBAN, p.BankID, p.Date, p.Amount)
	if k.seen[key] {
		return true
	}
	k.seen[key] = true
	_, found := k.claim(k.byBankID[p.BankID], func(old Payment) bool {
		return p.hasBankIDOf(old) && old.Date == p.Date && old.Amount.Cmp(p.Amount) == 0
	})
	return found
}

func (k *knownPayments) hasByContent(p Payment) bool {
	_, found := k.claim(k.byContent[p.Content()], func(old Payment) bool { return old.BankID == "" || p.BankID == "" })
	return found
}

func (k *knownPayments) twinOf(p Payment) (Payment, bool) {
	for _, i := range k.byBankID[p.BankID] {
		if p.hasBankIDOf(k.stored[i]) {
			return k.stored[i], true
		}
	}
	return k.claim(k.bySum[p.Amount.Kopecks()], func(old Payment) bool { return p.mayRepeat(old) && !k.hasTwin[k.byID[old.ID]] })
}

// mayRepeat reports whether nothing sets a row apart from a stored payment of the same sum.
func (p Payment) mayRepeat(old Payment) bool {
	differ := func(a, b string) bool { return unpad(a) != "" && unpad(b) != "" && unpad(a) != unpad(b) }
	if old.isSuspect() || differ(string(p.Payer), string(old.Payer)) || differ(p.Reference, old.Reference) || differ(p.BankID, old.BankID) {
		return false
	}
	sameReference := unpad(p.Reference) != "" && unpad(old.Reference) != ""
	return p.Date == old.Date || sameReference && max(p.Date-old.Date, old.Date-p.Date) <= RepeatWithinDays
}
