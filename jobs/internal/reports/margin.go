package reports

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/catalogue"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

var anEstimate = tabular.Words{
	English:   "this is an estimate, without VAT: all energy is taken at day-ahead prices, and imbalances, other purchases and fees are left out",
	Ukrainian: "Це оцінка, без ПДВ: усю енергію враховано за цінами РДН, без небалансів, інших закупівель і зборів.",
}

var onTransmission = tabular.Words{
	English: "you are taken to pay transmission on all energy, whether or not the price shows it; " +
		"where a consumer pays it directly, import a transmission rate of 0 with that contract's number, which also takes it out of the price",
	Ukrainian: "Вважається, що передачу всієї енергії оплачує постачальник, навіть якщо в ціні її не виділено. " +
		"Якщо споживач платить за неї напряму, внесіть для його договору тариф на передачу 0: тоді її не буде і в ціні.",
}

// margin is a settlement's revenue beside its costs.
type margin struct {
	billing.Summary
	consumer billing.Party
	billing.Costs
}

func (m margin) left() billing.Money {
	return m.Net.Sub(m.Energy).Sub(m.Transmission).Sub(m.Distribution)
}

// Margin estimates what each contract earned in a month, the most first. The month is by default the last one.
func Margin(ctx context.Context, env *work.Env, month billing.Month) (tabular.Report, error) {
	m := margins{month: cmp.Or(month, env.Today().Month()-1)}
	err := env.Store.Read(ctx, m.load)
	slices.SortStableFunc(m.rows, func(a, b margin) int { return b.left().Cmp(a.left()) })
	report := tabular.Report{
		Title: "Оцінка маржі за " + uk.Month(m.month), Remarks: []tabular.Words{anEstimate, onTransmission},
		Tables: []tabular.Table{tabular.Of("contracts", "Оцінка маржі", m.rows, describeMargin)},
	}
	return withLacks(report, m.lacks), err
}

func describeMargin(row *tabular.Row, m margin) {
	row.Consumer(m.Contract, m.consumer)
	row.Energy("kwh", "Обсяг, кВт·год", m.Volume)
	row.Money("revenue", "Дохід, грн", m.Net)
	row.Money("energy", "Енергія за цінами РДН, грн", m.Energy)
	row.Money("transmission", "Передача, грн", m.Transmission)
	row.Money("distribution", "Розподіл, якщо він у ціні, грн", m.Distribution)
	row.Money("estimated_margin", "Оцінка маржі, грн", m.left())
	row.Ratio("per_mwh", "Те саме, грн/МВт·год", scaledRatio(m.left().Decimal(), m.Volume.KWh(), 3))
}

type margins struct {
	month  billing.Month
	market *billing.Market
	rates  billing.Rates
	rows   []margin
	lacks  []lack
}

func (m *margins) load(tx *sql.Tx) error {
	series, marketErr := tx.Market(m.month, m.month)
	rates, ratesErr := tx.Rates()
	contracts, contractsErr := tx.AllContracts()
	if err := cmp.Or(marketErr, ratesErr, contractsErr); err != nil {
		return err
	}
	m.market, m.rates = billing.NewMarket(series), rates
	return eachSettlement(tx, contracts, m.month, func(batch []billing.Contract, docs map[billing.ContractID]billing.Document) error {
		if err := tx.LoadHours(slices.Collect(maps.Values(docs))); err != nil {
			return err
		}
		m.add(batch, docs)
		return nil
	})
}

func (m *margins) add(contracts []billing.Contract, docs map[billing.ContractID]billing.Document) {
	costs := make([]billing.Costs, len(contracts))
	faults := pool.Each(len(contracts), func(i int) (err error) {
		if doc, settled := docs[contracts[i].ID]; settled {
			costs[i], err = doc.Costs(m.market, m.rates)
		}
		return err
	})
	for i, contract := range contracts {
		switch doc, settled := docs[contract.ID]; {
		case faults[i] != nil:
			m.lacks = append(m.lacks, lack{contract, tabular.Words{English: faults[i].Error(), Ukrainian: uk.Capital(catalogue.Ukrainian.Tell(message.Of(faults[i])))}})
		case settled:
			m.rows = append(m.rows, margin{doc.Summary, doc.Consumer, costs[i]})
		case contract.Supplied().Overlaps(m.month.Days()):
			m.lacks = append(m.lacks, lack{contract, tabular.Words{English: "the month is not settled", Ukrainian: "Остаточного рахунку ще немає"}})
		}
	}
}
