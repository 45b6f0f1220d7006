package vat

import (
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
)

var draftsOnly = tabular.Words{
	English:   "these are drafts: check them before you sign and register",
	Ukrainian: "Це проєкти: перевірте їх перед підписанням і реєстрацією в ЄРПН.",
}

var sourceNames = map[SourceKind]string{
	ByPayment: "Платіж", BySetOff: "Взаємозалік", ByDelivery: "Акт", ByCorrection: "Коригувальний акт", ByRefund: "Повернення коштів", ByEntry: "Запис",
}

// List lays exported documents out for the accountant.
func List(docs []Document) tabular.Report {
	return tabular.Report{
		Title: "Податкові накладні та розрахунки коригування", Remarks: []tabular.Words{draftsOnly},
		Tables: []tabular.Table{tabular.Of("documents", "ПН і РК", docs, listCells)},
	}
}

func listCells(row *tabular.Row, d Document) {
	net, vat := d.Sums()
	row.Word("kind", "Вид", d.kind())
	row.Text("number", "Номер", strconv.Itoa(d.Number))
	row.Date("date", "Дата", d.Date)
	row.Consumer(d.Contract, billing.Party{Name: d.Buyer.Name, Code: d.Buyer.Code})
	row.Word("vat_number", "ІПН", d.buyersNumber())
	row.Money("net", "Без ПДВ, грн", net)
	row.Money("vat", "ПДВ, грн", vat)
	row.Money("total", "З ПДВ, грн", d.Total())
	row.Word("source", "Підстава", tabular.Words{English: d.Source.String(), Ukrainian: sourceNames[d.Source.Kind] + " " + d.Source.Ref})
	row.Text("corrects", "До накладної", d.Corrects.String())
	row.Date("deadline", "Зареєструвати до", d.Deadline)
	row.Word("registers", "Реєструє", d.Registrar())
	row.Word("remark", "Увага", d.Remark())
	row.Date("exported", "Вивантажено", d.Exported)
	row.Text("file", "Файл", d.FileName())
}

func (d Document) kind() tabular.Words {
	if d.IsCorrection() {
		return tabular.Words{English: "correction", Ukrainian: "РК"}
	}
	return tabular.Words{English: "invoice", Ukrainian: "ПН"}
}

func (d Document) buyersNumber() tabular.Words {
	if d.Buyer.VATNumber == "" {
		return tabular.Words{English: NoNumber, Ukrainian: "Неплатник"}
	}
	return tabular.Words{English: d.Buyer.VATNumber, Ukrainian: d.Buyer.VATNumber}
}

// Registrar says who registers the document.
func (d Document) Registrar() tabular.Words {
	if d.BuyerRegisters() {
		return tabular.Words{English: "buyer", Ukrainian: "Покупець"}
	}
	return tabular.Words{English: "seller", Ukrainian: "Продавець"}
}

// Remark says what deserves the accountant's look, if anything does.
func (d Document) Remark() tabular.Words {
	switch {
	case d.Revises:
		return tabular.Words{English: "the facts changed after an export", Ukrainian: "Дані змінилися після вивантаження накладної"}
	case slices.ContainsFunc(d.Lines, func(l Line) bool { return l.Label != "" && l.ServiceCode == "" }):
		return tabular.Words{English: "a charge has no code in vat.service_codes", Ukrainian: "Для послуги не задано код ДКПП"}
	}
	return tabular.Words{}
}
