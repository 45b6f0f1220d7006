package debtors

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
)

// leftOutPrefix starts the field of a part that is not claimed, since an address without any must mean all.
const leftOutPrefix = "without-"

// claimingOf reads a claim's page's own fields, which its downloads and forms have as their subject.
func claimingOf(about ui.Subject) (asked collecting.Claiming, err error) {
	asked = collecting.Claiming{Contract: billing.ContractID(about["contract"]), Company: billing.TaxCode(about["company"])}
	asked.Case = about["case"]
	asked.Debts = strings.FieldsFunc(about["debts"], func(r rune) bool { return strings.ContainsRune(",; ", r) })
	asked.Parts = slices.DeleteFunc(collection.Parts(), func(p collection.Part) bool { return about[leftOutPrefix+string(p)] != "" })
	if len(asked.Parts) == 0 {
		return asked, work.WrongCallf("leave something to claim")
	}
	if about["through"] != "" {
		asked.Through, err = ui.ReadID[billing.Date](about["through"])
	}
	return asked, err
}

func claimOf(v *ui.Visit, about ui.Subject) (collection.Claim, error) {
	asked, err := claimingOf(about)
	if err != nil {
		return collection.Claim{}, err
	}
	return collecting.Claim(v.Ctx, v.Env, asked)
}

func claimPage(v *ui.Visit) error {
	own, err := askedCompany(v)
	if err != nil {
		return err
	}
	about := v.Subject()
	choice := ui.Section{Lines: []string{contracts.Title(v, own.Contract)}, Form: ui.Filter("claim", v.Say("Work it out"), choiceFields(v, about)...)}
	choice.Form.Hidden = subjectOf(own.Contract.ID, own.Contract.Consumer.Code)
	c, err := claimOf(v, about)
	if _, isRefused := errors.AsType[*work.WrongCallError](err); isRefused {
		choice.Faults = v.TellError(err)
		return v.ShowPage(v.Say("Prepare a claim"), choice)
	} else if err != nil {
		return err
	}
	about["through"] = c.Through.String()
	return v.ShowPage(v.Say("Prepare a claim"), choice, calculationSection(v, c, about))
}

func choiceFields(v *ui.Visit, about ui.Subject) []ui.Field {
	fields := []ui.Field{
		ui.DateField("through", v.Say("Count through")).With(v.Env.Today().String()).WithAsked(about),
		ui.TextField("debts", v.Say("Only these debts")).WithHint(v.Say("Their numbers, with commas. Leave it empty for all. What is in court already is left out.")).WithAsked(about),
	}
	for _, part := range collection.Parts() {
		fields = append(fields, ui.TickField(leftOutPrefix+string(part), v.Say("Do not claim: %s", v.Say(string(part)))).WithAsked(about))
	}
	return fields
}

func calculationSection(v *ui.Visit, c collection.Claim, about ui.Subject) ui.Section {
	s := ui.Section{Title: v.Say("Through %s", v.Date(c.Through)), Tiles: tilesOf(v, c.Sums), Table: ui.TableBy(v, c.Debts, describeClaimed)}
	s.Tiles = append(s.Tiles, ui.Tile{Name: v.Say("Price of the suit"), Value: v.Money(c.Price)})
	if c.Fees.Fee == nil {
		s.Faults = []string{v.Say("The court's fee is not known: enter this year's subsistence minimum among the tariffs.")}
	} else {
		s.Tiles = append(s.Tiles, ui.Tile{Name: v.Say("Court's fee"), Value: v.Money(*c.Fees.Fee)}, ui.Tile{Name: v.Say("Fee if filed electronically"), Value: v.Money(*c.Electronic)})
	}
	if c.PenaltyThrough != 0 {
		s.Faults = append(s.Faults, v.Say("The NBU rate is not known after %s, so the penalty stops there.", v.Date(c.PenaltyThrough)))
	}
	file := func(text string, format collecting.Format) ui.Link {
		with := maps.Clone(about)
		with["format"] = string(format)
		return ui.Link{Text: text, Href: ui.Address("download/claim", with)}
	}
	s.Actions = []ui.Link{file(v.Say("Claim and calculation, PDF"), collecting.Letter), file(v.Say("Calculation, XLSX"), collecting.Workbook), file(v.Say("All with the evidence, ZIP"), collecting.Evidence)}
	s.Links = []ui.Link{FormFor(v, collection.Claimed, about), FormFor(v, collection.Suit, about)}
	return s
}

func tilesOf(v *ui.Visit, sums collection.Sums) (tiles []ui.Tile) {
	for _, part := range collection.Parts() {
		if !sums.Of(part).IsZero() {
			tiles = append(tiles, ui.Tile{Name: v.Term(string(part)), Value: v.Money(sums.Of(part))})
		}
	}
	return tiles
}

func describeClaimed(v *ui.Visit, r *ui.Row, d collection.ClaimedDebt) {
	debt := ui.Cell{Text: d.Ref, Kind: ui.WholeCell}
	if d.Kind.IsDocument() {
		debt.Href, debt.Note = ui.DocumentAddress(d.Ref), v.Month(d.Month)
	}
	limitation := ui.Cell{Text: v.Date(d.LastDay)}
	if d.HasLapsed {
		limitation.Kind, limitation.Note = ui.BadCell, v.Say("Some of it may have lapsed; the papers mark what.")
	}
	r.Add(v.Say("Number"), debt)
	r.Whole(v.Say("Due date"), v.Date(d.Due))
	r.Figure(v.Say("Unpaid, UAH"), v.Money(d.Claimed))
	r.Figure(v.Say("Sanctions, UAH"), v.Money(d.Accrued.Minus(d.Met).Sum()))
	r.Add(v.Say("The debt's limitation ends"), limitation)
}

func sendClaim(v *ui.Visit) error {
	c, err := claimOf(v, v.Subject())
	if err != nil {
		return err
	}
	v.AllowTime()
	return v.Send(collecting.ClaimFile(v.Ctx, v.Env, v.Printer, c, collecting.Format(v.Query("format"))))
}
