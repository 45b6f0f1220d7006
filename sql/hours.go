package sql

import (
	"encoding/binary"
	"errors"

	"rakhunok/billing"
)

// Packed hours are a format byte, a varint unit that divides every value, and then a varint for each hour:
// 0 for a missing one, else its zigzag-coded count of units plus 1. No hours at all are the format byte alone.
const packedFormat = 1

var errDamagedHours = errors.New("stored hours are damaged; restore a backup")

func packHours(hours billing.Hours) []byte {
	packed := append(make([]byte, 0, 4*len(hours)+2), packedFormat)
	if hours == nil {
		return packed
	}
	unit := int64(1000) // figures often come in whole kWh, or with fewer than three decimals
	for i := 0; i < len(hours) && unit > 1; i++ {
		for hours[i] != billing.Missing && hours[i]%unit != 0 {
			unit /= 10
		}
	}
	packed = binary.AppendUvarint(packed, uint64(unit))
	for _, value := range hours {
		if value != billing.Missing && unit > 1 {
			value /= unit
		}
		// Missing is the lowest int64, so its zigzag code is the highest and wraps to 0.
		packed = binary.AppendUvarint(packed, uint64(value<<1^value>>63)+1)
	}
	return packed
}

func unpackHours(packed []byte) (billing.Hours, error) {
	const longestMonth = 745
	if len(packed) == 1 && packed[0] == packedFormat {
		return nil, nil
	}
	if len(packed) == 0 {
		return nil, errDamagedHours
	}
	unit, size := binary.Uvarint(packed[1:])
	if packed[0] != packedFormat || size <= 0 {
		return nil, errDamagedHours
	}
	hours := make(billing.Hours, 0, longestMonth)
	for packed = packed[1+size:]; len(packed) > 0; packed = packed[size:] {
		var code uint64
		if code, size = uvarint(packed); size <= 0 {
			return nil, errDamagedHours
		}
		code--
		if code+1 == 0 {
			hours = append(hours, billing.Missing)
		} else {
			hours = append(hours, (int64(code>>1)^-int64(code&1))*int64(unit))
		}
	}
	return hours, nil
}

// uvarint is binary.Uvarint without its loop for up to three bytes, which nearly every hour fits in.
func uvarint(packed []byte) (value uint64, size int) {
	const more = 0x80
	if len(packed) < 3 {
		return binary.Uvarint(packed)
	}
	first, second, third := uint64(packed[0]), uint64(packed[1]), uint64(packed[2])
	switch {
	case first < more:
		return first, 1
	case second < more:
		return first - more | second<<7, 2
	case third < more:
		return first - more | (second-more)<<7 | third<<14, 3
	}
	return binary.Uvarint(packed)
}
