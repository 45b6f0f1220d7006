package payqr

import (
	"encoding/base64"
	"encoding/json"
	"math"
	"path"
	"strings"
	"testing"

	"github.com/makiuchi-d/gozxing/qrcode/decoder"
	"golang.org/x/text/encoding/charmap"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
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

func TestTheCircleIsTheBanksAndTheCodeReadsWithoutWhatItCovers(t *testing.T) {
	circles := map[int]float64{}
	for length := 0; length < 320; length += 10 {
		link := Transfer{Payee: "ТОВ", IBAN: sample.EnergyIBAN, Code: "99000011", Amount: Money("1"), Purpose: strings.Repeat("я", length)}.Link()
		rows := Must(Modules(link))(t)
		circle, middle := EmblemFor(rows).Circle, len(rows)/2
		circles[(len(rows)-17)/4] = circle
		for y, row := range rows {
			for x := range row {
				if math.Hypot(float64(x-middle), float64(y-middle)) <= circle/2 {
					row[x] = !row[x] // every covered square is misread
				}
			}
		}
		Equal(t, "read", Must(decoder.NewDecoder().DecodeBoolMap(rows, nil))(t).GetText(), link)
	}
	Equal(t, "circles by version", circles, "map[10:17 11:19 12:19 13:21 14:23 15:23 16:25 17:25]")
}

func TestAPurposeNamesItsInvoicesWithinTheCodesLength(t *testing.T) {
	supplier := billing.Supplier{Party: billing.Party{Name: "ТОВ «Зразок Енерго»", Code: "90000015"}}
	purposeOf := func(count int) string {
		items := make(billing.Items, count)
		for i := range items {
			items[i] = billing.Item{Ref: billing.Number{Year: 2025, Serial: i + 1}.String(), Kind: "final", Account: billing.EnergyAccount, Unpaid: Money("6")}
		}
		transfer := For(supplier, "101", billing.NoVAT, items)
		Equal(t, "it fits", len([]rune(transfer.Purpose)) <= transfer.roomForPurpose(), "true")
		return transfer.Purpose
	}
	Contains(t, purposeOf(2), "за рахунками № 2025-000001, 2025-000002, договір № 101")
	Contains(t, purposeOf(20), "№ 2025-1, 2025-2,", "2025-20, договір")
	Contains(t, purposeOf(60), "2025-60, договір № 101")
}
