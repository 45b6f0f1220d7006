package books

import (
	"slices"

	"rakhunok/billing"
)

// Closing fixes the months after the closing before it.
type Closing struct {
	ID       int              `json:"-"`
	Through  billing.Month    `json:"through"`
	Day      billing.Date     `json:"closed_on"`
	Supplier billing.Supplier `json:"-"`
	Place    string           `json:"-"`
	// ItemCodes is nil for a closing that kept none.
	ItemCodes ItemCodes `json:"-"`
}

// Closings are all that stand, oldest first.
type Closings []Closing

// Through returns the last closed month, or zero.
func (all Closings) Through() billing.Month {
	if len(all) == 0 {
		return 0
	}
	return all[len(all)-1].Through
}

// FirstOpenDay returns zero while nothing is closed.
func (all Closings) FirstOpenDay() billing.Date {
	if len(all) == 0 {
		return 0
	}
	return all.Through().Last() + 1
}

// Covering returns the closing that fixed a day.
func (all Closings) Covering(day billing.Date) (Closing, bool) {
	for _, closing := range all {
		if day <= closing.Through.Last() {
			return closing, true
		}
	}
	return Closing{}, false
}

// Heading is who a contract's books are kept with.
type Heading struct {
	Companies    []billing.Party `json:"companies"` // the present one last
	ContractDate billing.Date    `json:"contract_date,omitzero"`
	// Successions are the days from which the contract had another company, by date. The first has no day.
	Successions []Succession `json:"successions,omitempty"`
}

// Succession is a company's taking a contract.
type Succession struct {
	From    billing.Date    `json:"from,omitzero"`
	Company billing.TaxCode `json:"company"`
}

// Company returns the details of one of the contract's companies.
func (h Heading) Company(code billing.TaxCode) (billing.Party, bool) {
	i := slices.IndexFunc(h.Companies, func(p billing.Party) bool { return p.Code == code })
	if i < 0 {
		return billing.Party{}, false
	}
	return h.Companies[i], true
}

// CompanyOn returns the company that had the contract on a day.
func (h Heading) CompanyOn(day billing.Date) billing.Party {
	for _, s := range slices.Backward(h.Successions) {
		if company, known := h.Company(s.Company); known && s.From <= day {
			return company
		}
	}
	return h.Companies[len(h.Companies)-1]
}

// Page is what a closing keeps of one contract.
type Page struct {
	Heading
	Postings    Postings     `json:"postings,omitempty"`
	Prepayments []Prepayment `json:"prepayments,omitempty"`
}

// Book is one contract's books, from their start through some day.
type Book struct {
	Contract billing.ContractID
	Page
}

// Closed returns a contract's books as the closing that covers a day left them. pages are by the closing's ID.
func (all Closings) Closed(id billing.ContractID, pages map[int]Page, day billing.Date) Book {
	book := Book{Contract: id}
	for _, closing := range all {
		if page, kept := pages[closing.ID]; kept {
			// A page may run past its closing, where later months were reopened.
			page.Postings = append(book.Postings, page.Postings.Within(billing.Period{To: closing.Through.Last()})...)
			page.Companies = withAbsent(book.Companies, page.Companies)
			book.Page = page
		}
		if day <= closing.Through.Last() {
			break
		}
	}
	return book
}

// Continued returns a contract's books with their open months. live is the page that the facts give today.
func (all Closings) Continued(id billing.ContractID, pages map[int]Page, live Page) Book {
	firstOpen := all.FirstOpenDay()
	if firstOpen == 0 {
		return Book{id, live}
	}
	closed := all.Closed(id, pages, firstOpen)
	late := differences(closed.Postings, live.Postings.Within(billing.Period{To: firstOpen - 1}))
	for i, p := range late {
		late[i].Date, late[i].OwnDate = firstOpen, p.trueDate()
	}
	late.sort()
	live.Postings = slices.Concat(closed.Postings, late, live.Postings.Within(billing.Period{From: firstOpen}))
	live.Companies = withAbsent(closed.Companies, live.Companies)
	return Book{id, live}
}

// withAbsent keeps a company that only closed months know, as when a wrong code was put right: its postings are still to be withdrawn.
func withAbsent(earlier, present []billing.Party) []billing.Party {
	absent := slices.DeleteFunc(slices.Clone(earlier), func(company billing.Party) bool {
		return slices.ContainsFunc(present, func(p billing.Party) bool { return p.Code == company.Code })
	})
	return append(absent, present...)
}

// identity is what makes two postings the same fact. Words are no part of it.
type identity struct {
	company     billing.TaxCode
	kind        billing.MovementKind
	ref         string
	account     billing.Account
	date        billing.Date
	kopecks     int64
	act, undone bool
}

func (p Posting) identity() identity {
	if p.Withdrawn {
		p = p.negated()
	}
	return identity{p.Company, p.Kind, p.Ref, p.Account, p.trueDate(), p.Amount.Kopecks(), p.Act, p.Undone}
}

// differences returns the postings that make closed add up to live: first what is withdrawn, then what has come.
func differences(closed, live Postings) Postings {
	surplus := map[identity]int{}
	for _, p := range closed {
		if p.Withdrawn {
			surplus[p.identity()]--
		} else {
			surplus[p.identity()]++
		}
	}
	var withdrawn, come Postings
	for _, p := range live {
		if surplus[p.identity()] > 0 {
			surplus[p.identity()]--
		} else {
			come = append(come, p)
		}
	}
	for _, p := range closed {
		if !p.Withdrawn && surplus[p.identity()] > 0 {
			surplus[p.identity()]--
			p = p.negated()
			p.Withdrawn = true
			withdrawn = append(withdrawn, p)
		}
	}
	return append(withdrawn, come...)
}

// PageOf returns what a closing of days keeps of the books.
func (b Book) PageOf(days billing.Period) Page {
	page := b.Page
	page.Postings = page.Postings.Within(days)
	page.Prepayments = slices.DeleteFunc(slices.Clone(page.Prepayments), func(p Prepayment) bool {
		return p.unpaidOn(max(days.From, p.Issued)).IsZero()
	})
	return page
}
