package books

import (
	"cmp"
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/uk"
)

// ItemCodes are the codes that the supplier's accounting system has for what it sells: EnergyItem's, and each charge's by its label.
type ItemCodes map[string]string

// EnergyItem stands for electric energy among ItemCodes.
const EnergyItem = "energy"

// ActLine is one line of an act, as another system takes it. Those of an act add up to its posting.
type ActLine struct {
	Key          string             `json:"key" doc:"It never changes, and no other row of any month has it."`
	Number       string             `json:"number"`
	Date         billing.Date       `json:"date"`
	Kind         billing.Kind       `json:"kind"`
	Corrects     billing.Number     `json:"corrects,omitzero"`
	Contract     billing.ContractID `json:"contract"`
	ContractDate billing.Date       `json:"contract_date,omitzero"`
	Name         string             `json:"name"`
	Code         billing.TaxCode    `json:"edrpou"`
	VATNumber    string             `json:"vat_number"`
	Month        billing.Month      `json:"month"`
	ItemCode     string             `json:"item_code"`
	Item         string             `json:"item"`
	Unit         string             `json:"unit" enum:"kWh,service"`
	Volume       billing.Energy     `json:"kwh"`
	Price        *billing.Price     `json:"price,omitempty" doc:"UAH/MWh without VAT. A charge has none, nor has a difference at two prices."`
	Net          billing.Money      `json:"net"`
	VAT          billing.Money      `json:"vat"`
	Total        billing.Money      `json:"total"`
	VATPercent   string             `json:"vat_percent" doc:"Empty for a sum without VAT."`
	Mark         string             `json:"mark,omitempty" enum:"late,withdrawn,cancelled"`
	OwnDate      billing.Date       `json:"own_date,omitzero"`

	mark, unit tabular.Words
}

// LinesOf returns an act's lines. A correction's are the differences from the settlement before it, which is the zero Document for any other act.
func LinesOf(act Line, doc, before billing.Document, codes ItemCodes) (lines []ActLine) {
	sums := changed(doc.LineSums(), before.LineSums(), func(a, b billing.SiteSum) bool { return a.Name == b.Name }, act.Withdrawn != act.Undone)
	if len(sums) == 0 { // an act that changes nothing is still handed over
		sums = []billing.SiteSum{{}}
	}
	for i, sum := range sums {
		unit := tabular.Words{English: "kWh", Ukrainian: "кВт·год"}
		if sum.Label != "" {
			unit = tabular.Words{English: "service", Ukrainian: "послуга"}
		}
		line := ActLine{
			Key: act.key(i + 1), Number: act.Ref, Date: act.Date, Kind: doc.Kind, Corrects: doc.Corrects(), Month: doc.Month,
			Contract: act.Contract, ContractDate: doc.ContractDate, Name: act.Consumer.Name, Code: act.Consumer.Code, VATNumber: act.Consumer.VATNumber,
			Item: cmp.Or(sum.Label, "Електрична енергія"), ItemCode: codes[cmp.Or(sum.Label, EnergyItem)], unit: unit, Unit: unit.English,
			Volume: sum.Volume, Price: sum.Price, Net: sum.Net, VAT: sum.VAT, Total: sum.Total(), VATPercent: percentOf(doc.VATRate),
			mark: act.mark(), Mark: act.mark().English, OwnDate: act.OwnDate,
		}
		lines = append(lines, line)
	}
	return lines
}

// key names a row of a posting. One that changes a closed month has the month that shows it too, since it may come and go more than once.
func (p Posting) key(row int) string {
	key := fmt.Sprintf("%s/%d", p.Ref, row)
	if p.Undone {
		key += "/cancelled"
	}
	if p.OwnDate != 0 {
		key += fmt.Sprintf("/%s-%s", markOf(p).English, p.Date.Month())
	}
	return key
}

func (p Posting) mark() tabular.Words {
	if p.Undone && p.OwnDate == 0 {
		return tabular.Words{English: "cancelled", Ukrainian: "скасування"}
	}
	return markOf(p)
}

// LinesTable lays the lines out.
func LinesTable(lines []ActLine) tabular.Table {
	return tabular.Of("lines", "Рядки актів", lines, func(row *tabular.Row, l ActLine) {
		row.Text("key", "Ключ", l.Key)
		row.Text("number", "Номер акта", l.Number)
		row.Date("date", "Дата", l.Date)
		row.Word("kind", "Вид", tabular.Words{English: string(l.Kind), Ukrainian: uk.ActName(billing.MovementKind(l.Kind))})
		row.Text("corrects", "Коригує акт", l.Corrects.String())
		row.Consumer(l.Contract, billing.Party{Name: l.Name, Code: l.Code})
		row.Text("vat_number", "ІПН", l.VATNumber)
		row.Date("contract_date", "Дата договору", l.ContractDate)
		row.Month("month", "Місяць постачання", l.Month)
		row.Text("item_code", "Код номенклатури", l.ItemCode)
		row.Text("item", "Номенклатура", l.Item)
		row.Word("unit", "Одиниця", l.unit)
		row.Energy("kwh", "Обсяг, кВт·год", l.Volume)
		row.Price("price", "Ціна без ПДВ, грн/МВт·год", l.Price)
		row.Money("net", "Без ПДВ, грн", l.Net)
		row.Text("vat_percent", "Ставка ПДВ", l.VATPercent)
		row.Money("vat", "ПДВ, грн", l.VAT)
		row.Money("total", "З ПДВ, грн", l.Total)
		row.Word("mark", "Позначка", l.mark)
		row.Date("own_date", "Власна дата", l.OwnDate)
	})
}

func percentOf(rate billing.VATRate) string {
	if rate == billing.NoVAT {
		return ""
	}
	return rate.Percent().String()
}
