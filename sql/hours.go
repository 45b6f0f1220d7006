package sql

import (
	"encoding/binary"
	"errors"

	"rakhunok/billing"
)

// Packed hours are a format byte and then a varint for each hour: 0 for a missing one,
// else the zigzag-coded value plus 1. No hours at all are the format byte alone.
const packedFormat = 1

var errDamagedHours = errors.New("stored hours are damaged; restore a backup")

func packHours(hours billing.Hours) []byte {
	packed := append(make([]byte, 0, 1+4*len(hours)), packedFormat)
	for _, value := range hours {
		// Missing is the lowest int64, so its zigzag code is the highest and wraps to 0.
		packed = binary.AppendUvarint(packed, uint64(value<<1^value>>63)+1)
	}
	return packed
}

func unpackHours(packed []byte) (billing.Hours, error) {
	const longestMonth = 745
	if packed[0] != packedFormat {
		return nil, errDamagedHours
	}
	if packed = packed[1:]; len(packed) == 0 {
		return nil, nil
	}
	hours := make(billing.Hours, 0, longestMonth)
	for len(packed) > 0 {
		code, size := binary.Uvarint(packed)
		if size <= 0 {
			return nil, errDamagedHours
		}
		code--
		hours, packed = append(hours, int64(code>>1)^-int64(code&1)), packed[size:]
	}
	return hours, nil
}
