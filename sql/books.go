package sql

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
)

// BookClosings returns the closings of the accountant's books that stand.
func (tx BooksTx) BookClosings() (books.Closings, error) {
	return list(tx.conn, func(c *books.Closing) row {
		return row{&c.ID, &c.Through, &c.Day, asJSON{&c.Supplier}, &c.Place, asJSON{&c.ItemCodes}}
	},
		`SELECT id, through, day, supplier, place, item_codes FROM book_closings ORDER BY id`)
}

// AddBookClosing returns the closing's ID, for its pages.
func (tx BooksTx) AddBookClosing(c books.Closing) (int, error) {
	id, err := tx.nextID("book_closings")
	if err != nil {
		return 0, err
	}
	return id, tx.insert("book_closings", "id, through, day, supplier, place, item_codes", []row{{id, c.Through, c.Day, asJSON{c.Supplier}, c.Place, asJSON{c.ItemCodes}}})
}

// AddBookPages stores what a closing keeps of contracts.
func (tx BooksTx) AddBookPages(closing int, pages []books.Book) error {
	rows := make([]row, len(pages))
	for i, book := range pages {
		rows[i] = row{book.Contract, closing, asJSON{book.Page}}
	}
	return tx.insert("book_pages", "contract, closing, page", rows)
}

// BookPages returns each contract's pages by their closing, through the closing with an ID.
func (tx BooksTx) BookPages(ids []billing.ContractID, lastClosing int) (map[billing.ContractID]map[int]books.Page, error) {
	type stored struct {
		books.Book
		closing int
	}
	all, err := listFor(tx.conn, func(s *stored) row { return row{&s.Contract, &s.closing, asJSON{&s.Page}} },
		`SELECT contract, closing, page FROM book_pages WHERE contract IN (?) AND closing <= ?`, ids, lastClosing)
	pages := map[billing.ContractID]map[int]books.Page{}
	for _, s := range all {
		if pages[s.Contract] == nil {
			pages[s.Contract] = map[int]books.Page{}
		}
		pages[s.Contract][s.closing] = s.Page
	}
	return pages, err
}

// BookContracts returns every contract by number, with the removed ones that closed books show.
func (tx BooksTx) BookContracts() ([]billing.Contract, error) {
	return byID(list(tx.conn, intoContract, selectContracts+` OR `+isInBooks))
}

// BookContractIDs returns the numbers of BookContracts, in no order.
func (tx BooksTx) BookContractIDs() ([]billing.ContractID, error) {
	return list(tx.conn, itself[billing.ContractID], `SELECT id FROM contracts WHERE NOT removed OR `+isInBooks)
}

// BookContractsOf is BookContracts for some numbers.
func (tx BooksTx) BookContractsOf(ids []billing.ContractID) ([]billing.Contract, error) {
	return byID(listFor(tx.conn, intoContract, `SELECT * FROM (`+selectContracts+` OR `+isInBooks+`) shown WHERE id IN (?)`, ids))
}

const isInBooks = `EXISTS (SELECT 1 FROM book_pages WHERE contract = id)`

// ReopenBooks ends the closing with an ID before a month, and removes those after it.
func (tx BooksTx) ReopenBooks(closing int, month billing.Month) error {
	return cmp.Or(
		tx.exec(`DELETE FROM book_pages WHERE closing > ?`, closing),
		tx.exec(`DELETE FROM book_closings WHERE id > ?`, closing),
		tx.exec(`UPDATE book_closings SET through = ? WHERE id = ? AND through >= ?`, month-1, closing, month),
	)
}
