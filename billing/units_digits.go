package billing

import (
	"bytes"
	"strconv"
)

// A close reads and writes millions of dates, numbers and amounts. These helpers do the plain cases
// several times faster than time, fmt and decimal, and tests compare the two.

// mostDigits always fit in an int64.
const mostDigits = 18

// appendPadded adds n with zeros before it, up to width digits.
func appendPadded(text []byte, n uint64, width int) []byte {
	for rest := n / 10; width > 1; width, rest = width-1, rest/10 {
		if rest == 0 {
			text = append(text, '0')
		}
	}
	return strconv.AppendUint(text, n, 10)
}

// parseDigits reads a whole number without a sign.
func parseDigits(text []byte) (n int64, ok bool) {
	for _, c := range text {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return n, len(text) > 0 && len(text) <= mostDigits
}

func powerOfTen(decimals int) uint64 { return [...]uint64{1, 10, 100, 1000}[decimals] }

// scaledText writes count / 10^decimals with all its decimals.
func scaledText(count int64, decimals int) []byte {
	text, size := make([]byte, 0, 16), uint64(count)
	if count < 0 {
		text, size = append(text, '-'), -size
	}
	scale := powerOfTen(decimals)
	return appendPadded(append(strconv.AppendUint(text, size/scale, 10), '.'), size%scale, decimals)
}

// parseScaled reads what scaledText writes, and declines any other form.
func parseScaled(text []byte, decimals int) (count int64, ok bool) {
	digits, negative := bytes.CutPrefix(text, []byte("-"))
	point := len(digits) - decimals - 1
	if point < 0 || digits[point] != '.' || point+decimals > mostDigits {
		return 0, false
	}
	whole, hasWhole := parseDigits(digits[:point])
	fraction, hasFraction := parseDigits(digits[point+1:])
	count = whole*int64(powerOfTen(decimals)) + fraction
	if negative {
		count = -count
	}
	return count, hasWhole && hasFraction
}
