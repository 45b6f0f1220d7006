package payqr

import (
	"encoding/base64"
	"encoding/json"
	"path"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"rakhunok/internal/sample"
	. "rakhunok/internal/testenv"
)

func TestPublishedVectors(t *testing.T) {
	var vectors []struct {
		Name, Link string
		Fields     []string `json:"split_on_lf"`
	}
	NoError(t, json.Unmarshal(ReadData(t, "data/qr-vectors.json"), &vectors))
	Equal(t, "vectors", len(vectors), "3")
	for _, vector := range vectors {
		Equal(t, vector.Name, encode(vector.Fields), path.Base(vector.Link)) // the Bank has had two addresses
	}
}

func TestTextCannotShiftFieldsOrOutgrowTheCode(t *testing.T) {
	transfer := Transfer{Payee: "ТОВ «Мʼята»\nUA00 ☀", IBAN: sample.EnergyIBAN, Code: "99000011", Amount: Money("10.50"), Purpose: strings.Repeat("Ґ", 500)}
	payload := Must(base64.RawURLEncoding.DecodeString(strings.TrimPrefix(transfer.Link(), address)))(t)
	fields := strings.Split(Must(charmap.Windows1251.NewDecoder().String(string(payload)))(t), "\n")
	Equal(t, "fields", fields[5:9], "[ТОВ «М'ята» UA00 ? "+sample.EnergyIBAN+" UAH10.50 99000011]")
	Equal(t, "bytes", len(payload), "356")
	transfer.Amount = Money("0.00")
	Equal(t, "a link for nothing", transfer.Link(), "")
}
