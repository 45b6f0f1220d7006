package billing

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"rakhunok/internal/text/message"
)

const eicAlphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-"

var lookAlikes = strings.NewReplacer(
	"А", "A", "В", "B", "С", "C", "Е", "E", "Н", "H", "І", "I", "К", "K", "М", "M",
	"О", "O", "Р", "P", "Т", "T", "Х", "X", "У", "Y", "–", "-", "—", "-", "‑", "-",
)

// Fold puts a code in capitals, drops its spaces, and turns Cyrillic look-alikes into Latin letters.
func Fold(code string) string {
	return lookAlikes.Replace(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, code))
}

// EIC is the 16-character code of a metering point.
type EIC string

// ParseEIC checks a code as people type it.
func ParseEIC(text string) (EIC, error) {
	code := Fold(text)
	if len(code) != 16 || strings.Trim(code, eicAlphabet) != "" {
		return "", message.Errorf("an EIC code has 16 Latin letters, digits or hyphens")
	}
	sum := 0
	for i := range 15 {
		sum += strings.IndexByte(eicAlphabet, code[i]) * (16 - i)
	}
	if check := eicAlphabet[36-(sum+36)%37]; check != code[15] || check == '-' {
		return "", message.Errorf("the EIC code's check character does not fit; look for a typing error, such as O for 0")
	}
	return EIC(code), nil
}

// TaxCode is a company's ЄДРПОУ (8 digits) or a sole trader's РНОКПП (10 digits).
type TaxCode string

var groupedDigits = regexp.MustCompile(`^[0-9]{1,3}([.,][0-9]{3})+$`)

// IsCompany tells a ЄДРПОУ code from a person's.
func (code TaxCode) IsCompany() bool { return len(code) == 8 }

// PadTaxCode restores the leading zeros that a spreadsheet drops, and drops the separators of thousands that it adds. It checks nothing.
func PadTaxCode(text string) TaxCode {
	code := Fold(text)
	if groupedDigits.MatchString(code) {
		code = strings.NewReplacer(",", "", ".", "").Replace(code)
	}
	switch {
	case !allDigits(code):
		return TaxCode(code)
	case len(code) >= 5 && len(code) < 8:
		return TaxCode(strings.Repeat("0", 8-len(code)) + code)
	case len(code) == 9:
		return TaxCode("0" + code)
	}
	return TaxCode(code)
}

// ParseTaxCode checks a code as people type it.
func ParseTaxCode(text string) (TaxCode, error) {
	code := string(PadTaxCode(text))
	switch {
	case !allDigits(code) || len(code) != 8 && len(code) != 10 || strings.Trim(code, "0") == "":
		return "", message.Errorf("a ЄДРПОУ code has 8 digits, and a sole trader's РНОКПП has 10")
	case len(code) == 8 && edrpouCheck(code) != int(code[7]-'0'):
		return "", message.Errorf("the ЄДРПОУ code's check digit does not fit; look for a typing error")
	case len(code) == 10 && weigh(code, []int{-1, 5, 7, 9, 4, 6, 10, 5, 7}, 0)%10 != int(code[9]-'0'):
		return "", message.Errorf("the РНОКПП's check digit does not fit; look for a typing error")
	}
	return TaxCode(code), nil
}

func edrpouCheck(code string) int {
	weights := []int{1, 2, 3, 4, 5, 6, 7}
	if code[0] >= '3' && code[0] <= '5' {
		weights = []int{7, 1, 2, 3, 4, 5, 6}
	}
	if check := weigh(code, weights, 0); check < 10 {
		return check
	}
	return weigh(code, weights, 2) % 10
}

// weigh returns the weighted sum of the leading digits, modulo 11 and never negative.
func weigh(digits string, weights []int, extra int) int {
	sum := 0
	for i, weight := range weights {
		sum += int(digits[i]-'0') * (weight + extra)
	}
	return (sum%11 + 11) % 11
}

// IBAN is a Ukrainian bank account.
type IBAN string

// ParseIBAN checks an account as people type it.
func ParseIBAN(text string) (IBAN, error) {
	code := Fold(text)
	digits, ukrainian := strings.CutPrefix(code, "UA")
	if !ukrainian || len(digits) != 27 || !allDigits(digits) {
		return "", message.Errorf("an IBAN is UA and 27 digits")
	}
	remainder := 0
	for _, digit := range fmt.Sprintf("%s3010%s", digits[2:], digits[:2]) { // U is 30, A is 10
		remainder = (remainder*10 + int(digit-'0')) % 97
	}
	if remainder != 1 {
		return "", message.Errorf("the IBAN's check digits do not fit; look for a typing error")
	}
	return IBAN(code), nil
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
