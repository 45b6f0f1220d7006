package runs

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
)

func reportSections(v *ui.Visit, r work.Report) []ui.Section {
	head := ui.Section{Title: v.Term(string(r.Job)), Faults: v.TellAll(r.Said.Of(r.Troubles...)), Lines: v.TellAll(r.Said.Of(r.Did...)), Notes: v.TellAll(r.Said.Of(r.Notes...))}
	var charged, accrued billing.Money
	var volume billing.Energy
	for _, doc := range r.Issued {
		charged, volume = charged.Add(doc.Charge), volume+doc.Volume
	}
	for _, accrual := range r.Accruals {
		accrued = accrued.Add(accrual.Growth.Sum())
	}
	if len(r.Issued)+len(r.Holds) > 0 {
		head.Tiles = []ui.Tile{
			{Name: v.Say("Documents"), Value: ui.Count(len(r.Issued))}, {Name: v.Say("Energy, kWh"), Value: v.Energy(volume)}, {Name: v.Say("Added to debts, UAH"), Value: v.Money(charged)}, {Name: v.Say("Held"), Value: ui.Count(len(r.Holds))},
		}
	}
	if len(r.Accruals) > 0 {
		head.Tiles = append(head.Tiles, ui.Tile{Name: v.Say("Sanctions accrued, UAH"), Value: v.Money(accrued)})
	}
	if r.DidNothing() {
		head.Lines = []string{v.Say("There is nothing to do.")}
	}
	sections := []ui.Section{head}
	if len(r.Holds) > 0 {
		sections = append(sections, ui.Section{
			Title: v.Say("Held"), Notes: v.LeftOut(len(r.Holds)), Table: ui.TableBy(v, ui.FirstOf(r.Holds), describeHold),
			Actions: boardLinks(v, r.Job, r.Holds, func(h work.Hold) billing.Month { return h.Month }),
		})
	}
	if len(r.Issued) > 0 {
		sections = append(sections, ui.Section{
			Title: v.Say("Documents"), Notes: v.LeftOut(len(r.Issued)), Table: ui.TableBy(v, ui.FirstOf(r.Issued), invoices.Describe),
			Actions: boardLinks(v, r.Job, r.Issued, func(d billing.Summary) billing.Month { return d.Month }),
		})
	}
	return sections
}

// boardLinks lead from a list that is cut short to the boards of its months. Those know nothing of sanctions and tax invoices.
func boardLinks[T any](v *ui.Visit, job joblist.Job, all []T, monthOf func(T) billing.Month) (links []ui.Link) {
	if len(ui.FirstOf(all)) == len(all) || job != joblist.Settle && job != joblist.Invoice {
		return nil
	}
	for _, month := range lists.Distinct(all, monthOf) {
		links = append(links, ui.Link{Text: v.Say("All contracts of %s", v.Month(month)), Href: BoardAddress(month, "")})
	}
	return links
}

func describeHold(v *ui.Visit, r *ui.Row, h work.Hold) {
	r.Add(v.Say("Contract"), ui.ContractCell(h.Contract))
	r.Whole(v.Say("Month"), v.Month(h.Month))
	r.Add(v.Say("What it lacks"), ui.Cell{Text: v.Tell(h.TellReason()), Note: v.Cure(h.TellCure())})
}
