package today

import (
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

// mostOfAnAction bounds a task's forms of one kind. The next points get theirs once the first are dealt with.
const mostOfAnAction = 3

// offer is how the desk takes a remedy: by a form within the task, or else by a link.
type offer struct {
	form     ui.FormName
	about    ui.Subject
	isInline bool
	of       string // tells it from the task's other forms of its kind
}

// withRemedies gives a hold's task a filled form or a link for each remedy.
func withRemedies(v *ui.Visit, t ui.Task, h overview.StoredHold) (ui.Task, error) {
	remedies, shown, linked := work.RemediesOf(h), map[billing.Action]int{}, map[ui.Link]bool{}
	for _, remedy := range remedies {
		o := offerOf(v, remedy, h)
		if !o.isInline {
			if link := linkOf(v, o); !linked[link] {
				linked[link], t.Actions = true, append(t.Actions, link)
			}
			continue
		}
		if shown[remedy.Action]++; shown[remedy.Action] > mostOfAnAction {
			continue
		}
		view, err := v.Inline(o.form, o.about)
		if err != nil || view == nil {
			return t, err
		}
		if o.of != "" && len(work.Only(remedy.Action, remedies)) > 1 {
			view.Title += ": " + o.of
		}
		t.Forms = append(t.Forms, *view)
	}
	return t, nil
}

func linkOf(v *ui.Visit, o offer) ui.Link {
	switch o.form {
	case ui.SignAddendumForm:
		return ui.Link{Text: v.Say("Sums and addenda"), Href: ui.Address("addenda", o.about)}
	case ui.AssignForm:
		return ui.Link{Text: v.Say("Payments to assign"), Href: ui.Address("tasks", ui.Subject{"kind": string(overview.WaitingPayments)})}
	case ui.ImportForm:
		return v.ActionAs(v.Say("Load a file: %s", v.Say(o.about["kind"])), o.form, o.about)
	}
	return v.Action(o.form, o.about)
}

func offerOf(v *ui.Visit, r billing.Remedy, h overview.StoredHold) offer {
	about := ui.Subject{"contract": string(h.Contract), "month": h.Month.String()}
	inline := func(form ui.FormName) offer {
		return offer{form: form, about: about, isInline: true, of: string(r.Point)}
	}
	file := func(kind string) offer { return offer{form: ui.ImportForm, about: ui.Subject{"kind": kind}} }
	//exhaustive:enforce
	switch r.Action {
	case billing.ImportMeters:
		return file("meters")
	case billing.EnterTotal:
		about["eic"], about["from"], about["through"] = string(r.Point), r.From.String(), r.To.String()
		total := inline(ui.TotalForm)
		total.of = strings.TrimSpace(total.of + " " + v.Days(billing.Period{From: r.From, To: r.To}))
		return total
	case billing.RecordFault:
		about["eic"] = string(r.Point)
		return inline(ui.FaultForm)
	case billing.ImportForecasts:
		return offer{form: ui.ImportForm, about: ui.Subject{"kind": "forecasts", "late": "yes"}} // the file may have other contracts' too, so the clerk decides
	case billing.EnterForecast:
		about["accept"] = string(billing.AcceptedAsDeclaration)
		return inline(ui.ForecastForm)
	case billing.FetchPrices, billing.FetchRates:
		return offer{form: ui.FetchForm}
	case billing.ImportPrices:
		return file("prices")
	case billing.ImportImbalance:
		return file("imbalance")
	case billing.ImportSeries:
		return file("series")
	case billing.EnterRate:
		if r.From == 0 {
			r.From = h.Month.First()
		}
		return offer{form: ui.RateForm, about: rateSubject(r, h.Contract), isInline: true, of: v.Phrase(r.Rate.Message())}
	case billing.AddPoint:
		return inline(ui.NewPointForm)
	case billing.ChangeTerms:
		return offer{form: ui.TermsForm, about: about}
	case billing.ChangeContract:
		return offer{form: ui.ContractForm, about: ui.OfContract(h.Contract)}
	case billing.ApproveFigure:
		return inline(ui.ApproveForm)
	case billing.ApproveReview:
		about["job"] = h.Job
		return inline(ui.ReviewForm)
	case billing.AssignPayment:
		return offer{form: ui.AssignForm}
	case billing.DecideAddendum:
		return offer{form: ui.SignAddendumForm, about: ui.OfContract(h.Contract)}
	case billing.HandleTaxCase:
		return inline(ui.VATDoneForm)
	}
	return offer{form: ui.FormName(h.Job), about: about} // a later release's action: trying again finds this one's
}

func rateSubject(r billing.Remedy, contract billing.ContractID) ui.Subject {
	name, dso, class := r.Rate.Parts()
	about := ui.Subject{"name": string(name), "dso": dso, "voltage_class": class, "from": r.From.String(), "to": r.To.String()}
	if r.IsOwn {
		about["contract"] = string(contract)
	}
	return about
}
