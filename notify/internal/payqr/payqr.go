// Package payqr makes the National Bank's payment QR code (resolution 97 of 2025).
package payqr

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/encoding/charmap"
	"rsc.io/qr/coding"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

const (
	address      = "https://qr.bank.gov.ua/"
	mostBytes    = 356
	longestPayee = 140
	mostKopecks  = 999_999_999_99

	// The Bank's rules give a circle for these versions of a QR code only.
	leastVersion, mostVersion = 10, 17

	windows1251 = "2"
)

// Transfer is what a bank's app fills in.
type Transfer struct {
	Payee   string
	IBAN    billing.IBAN
	Code    billing.TaxCode
	Amount  billing.Money
	Purpose string
}

// For returns the transfer that pays items of one account, with a purpose that our own matching knows. rate is that of their VAT.
func For(supplier billing.Supplier, contract billing.ContractID, rate billing.VATRate, items billing.Items) Transfer {
	if len(items) == 0 {
		return Transfer{}
	}
	account := items[0].Account
	t := Transfer{Payee: supplier.Name, IBAN: supplier.BankAccount(account).IBAN, Code: supplier.Code, Amount: items.Sum()}
	what, vat := "Оплата за електричну енергію", "у т.ч. ПДВ "+uk.Money(rate.In(t.Amount))+" грн"
	switch services := items.Where(func(i billing.Item) bool { return billing.Kind(i.Kind) == billing.Service }); {
	case len(services) > 0 && len(items) > 1:
		what, vat, rate = "Оплата нарахувань", "ПДВ згідно з рахунками", ""
	case len(services) > 0:
		what = "Оплата послуг"
	case account == billing.GeneralAccount:
		what, rate = "Оплата санкцій", billing.NoVAT
	}
	if rate == billing.NoVAT {
		vat = "без ПДВ"
	}
	room := t.roomForPurpose()
	for _, basis := range bases(invoicesOf(items)) {
		if t.Purpose = fmt.Sprintf("%s за %s № %s, %s", what, basis, contract, vat); len([]rune(t.Purpose)) <= room {
			break
		}
	}
	return t
}

// invoicesOf returns the numbers to name. An entry may have none, and is paid by what the named invoices leave. Under an agreement
// they would leave nothing, so then none is named, and the money goes by due dates.
func invoicesOf(items billing.Items) (numbers []string) {
	hasEntry := slices.ContainsFunc(items, func(i billing.Item) bool { return i.Number() == "" })
	for _, item := range items {
		if hasEntry && item.Agreement != 0 {
			return nil
		}
		if number := item.Number(); number != "" && !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// bases lists ever shorter ways to name invoices: in full, without their zeros, and then without the earliest, which unnamed money pays first.
func bases(full []string) []string {
	all, short := []string(nil), slices.Clone(full)
	for i, text := range full {
		var number billing.Number
		if number.UnmarshalText([]byte(text)) == nil && number.String() == text {
			short[i] = fmt.Sprintf("%d-%d", number.Year, number.Serial)
		}
	}
	name := func(list []string) string {
		if len(list) == 1 {
			return "рахунком № " + list[0] + ", договір"
		}
		return "рахунками № " + strings.Join(list, ", ") + ", договір"
	}
	for i := range short {
		if i == 0 {
			all = append(all, name(full))
		}
		all = append(all, name(short[i:]))
	}
	return append(all, "договором")
}

const purposeField = 11

func (t Transfer) fields() []string {
	payee := plain(t.Payee)
	return []string{"BCD", "002", windows1251, "UCT", "", string(payee[:min(len(payee), longestPayee)]), string(t.IBAN), "UAH" + t.Amount.String(), string(t.Code), "", "", "", ""}
}

// roomForPurpose is what the code has left, which is always less than the 420 characters that banks take.
func (t Transfer) roomForPurpose() int {
	return mostBytes - len([]rune(strings.Join(t.fields(), "\n")))
}

// Link returns the code's content in version 002, which every bank's app reads.
// It returns "" for a sum that the format cannot carry.
func (t Transfer) Link() string {
	if t.Amount.Sign() <= 0 || t.Amount.Kopecks() > mostKopecks {
		return ""
	}
	fields, purpose := t.fields(), plain(t.Purpose)
	fields[purposeField] = string(purpose[:min(len(purpose), t.roomForPurpose())])
	return address + encode(fields)
}

// plain leaves one line of characters that each take one byte in Windows-1251.
func plain(text string) []rune {
	runes := []rune(strings.Join(strings.Fields(strings.ReplaceAll(text, "ʼ", "'")), " "))
	for i, r := range runes {
		if _, ok := charmap.Windows1251.EncodeRune(r); !ok {
			runes[i] = '?'
		}
	}
	return runes
}

// encode joins fields in the encoding that the third one names.
func encode(fields []string) string {
	payload := strings.Join(fields, "\n")
	if fields[2] == windows1251 {
		payload, _ = charmap.Windows1251.NewEncoder().String(payload) // plain has seen to every character
	}
	return base64.RawURLEncoding.EncodeToString([]byte(payload))
}

// plans have one mask; trying all eight would be most of an invoice's cost.
var plans = func() (all []func() (*coding.Plan, error)) {
	for version := coding.Version(leastVersion); version <= mostVersion; version++ {
		all = append(all, sync.OnceValues(func() (*coding.Plan, error) { return coding.NewPlan(version, coding.M, 0) }))
	}
	return all
}()

// Modules returns the code's rows of dark and light squares. Its error correction
// leaves room for the hryvnia sign that the Bank asks for in the middle.
func Modules(link string) ([][]bool, error) {
	content, version := coding.String(link), coding.Version(leastVersion)
	for version < mostVersion && content.Bits(version) > version.DataBytes(coding.M)*8 {
		version++
	}
	plan, err := plans[version-leastVersion]()
	if err != nil {
		return nil, err
	}
	code, err := plan.Encode(content)
	if err != nil {
		return nil, fmt.Errorf("make the payment QR code: %w", err)
	}
	rows := make([][]bool, code.Size)
	for y := range rows {
		rows[y] = make([]bool, len(rows))
		for x := range rows[y] {
			rows[y][x] = code.Black(x, y)
		}
	}
	return rows, nil
}

// Emblem is the hryvnia sign on its white circle, in squares of the code.
type Emblem struct {
	Circle   float64 // its diameter
	FontSize float64
	Drop     float64 // from the centre down to the sign's base line
}

// EmblemFor follows annex 1, §11 and §12: the circle goes by the code's version, and the sign fits in one 4 squares smaller.
func EmblemFor(modules [][]bool) Emblem {
	const signDiagonal, signHeight = 0.9, 0.7 // of the font's size
	circles := [...]float64{17, 19, 19, 21, 23, 23, 25, 25}
	circle := circles[(len(modules)-17)/4-leastVersion]
	size := (circle - 4) / signDiagonal
	return Emblem{Circle: circle, FontSize: size, Drop: size * signHeight / 2}
}
