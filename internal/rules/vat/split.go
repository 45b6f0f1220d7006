package vat

// sum is money in kopecks, split into net and VAT.
type sum struct{ net, vat int64 }

// split takes a sixth as VAT, with a half rounded up.
func split(gross int64) sum {
	vat := (gross + 3) / 6
	return sum{gross - vat, vat}
}

func (s sum) gross() int64 { return s.net + s.vat }

func (s sum) plus(other sum) sum { return sum{s.net + other.net, s.vat + other.vat} }

func (s sum) minus(other sum) sum { return sum{s.net - other.net, s.vat - other.vat} }

// isWithin reports whether a line can have this split: its VAT is no more than some kopecks from a sixth.
func (s sum) isWithin(kopecks int64) bool {
	return s.net > 0 && s.vat >= 0 && max(6*s.vat-s.gross(), s.gross()-6*s.vat) <= 6*kopecks
}

// fairKopecks bounds the earlier roundings that one piece takes up.
const fairKopecks = 2

// pieceOf returns gross of what is left of a line. The piece that completes the line takes just what is left, so the pieces add up to it.
func pieceOf(left sum, gross int64) sum {
	if gross == left.gross() && left.isWithin(fairKopecks) {
		return left
	}
	return split(gross)
}

// cut takes a piece out of a sum that a tax invoice already has, as near to wanted as leaves a fair rest. Net and VAT both keep their totals.
func (s sum) cut(wanted sum) sum {
	rest := s.gross() - wanted.gross()
	if rest == 0 {
		return s
	}
	if s.minus(wanted).isWithin(fairKopecks) {
		return wanted
	}
	vat := min(max(s.vat-split(rest).vat, 0), wanted.gross()-1)
	return sum{wanted.gross() - vat, vat}
}
