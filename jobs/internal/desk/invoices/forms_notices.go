package invoices

import (
	"cmp"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
)

func noticeForms() ui.Forms {
	return ui.Forms{
		ui.ResendForm: {
			Title: "Send again", Open: openResending,
			Do: func(in *ui.Input) (ui.Answer, error) {
				_, err := delivery.Resend(in.Ctx, in.Env, in.About["notice"])
				return in.Done(in.Say("It is queued, and goes out within minutes.")), err
			},
		},
		ui.ResendFailedForm: {
			Title: "Send all that failed again", Help: "Do this once the cause is mended.", Open: ui.JustFields(ui.NoFields),
			Do: func(in *ui.Input) (ui.Answer, error) {
				queued, err := delivery.ResendFailed(in.Ctx, in.Env, "")
				return in.Done(in.Say("Queued again: %s.", ui.Count(queued))), err
			},
		},
		ui.DismissNoticeForm: {
			Title: "Do not send", Open: openNotice(ui.JustReason),
			Do: func(in *ui.Input) (ui.Answer, error) {
				return in.Done(in.Say("It is no longer listed.")), delivery.Dismiss(in.Ctx, in.Env, in.About["notice"], in.Reason())
			},
		},
		ui.RevokeLinksForm: {
			Title: "End the consumer's links", Help: "Every link to this consumer's page stops working. The next email carries a new one.", Open: contracts.About(ui.JustReason),
			Do: func(in *ui.Input) (ui.Answer, error) {
				ended, err := delivery.RevokeLinks(in.Ctx, in.Env, in.Contract(), in.Reason())
				return in.Done(in.Say("Links ended: %s.", ui.Count(int(ended)))), err
			},
		},
	}
}

// openNotice takes a notice's ID or a document's number, and rests on what has become of its notices, copies too.
func openNotice(fields func(*ui.Visit) []ui.Field) ui.Opener {
	type progress struct {
		ID        int
		HasFailed bool
	}
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
		notices, err := delivery.NoticesNamed(v.Ctx, v.Env, about["notice"])
		o := ui.Opened{Fields: fields(v)}
		var all []progress
		for _, n := range notices {
			all, o.Lines = append(all, progress{n.ID, n.Problem != ""}), []string{NoticeTitle(v, n)}
		}
		o.RestsOn = work.Digest(all)
		return o, err
	}
}

// openResending names the addresses, or else leads to the form that gives one.
func openResending(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	o, err := openNotice(ui.NoFields)(v, about)
	if err != nil {
		return o, err
	}
	to, err := delivery.ReadRecipient(v.Ctx, v.Env, about["notice"])
	switch {
	case err != nil:
	case len(to.Addresses) > 0:
		o.Lines = append(o.Lines, v.Say("It goes to %s.", strings.Join(to.Addresses, ", ")))
	case to.Contract != "":
		o.Lines = append(o.Lines, v.Say("There is no address to send it to. Give the contract one first."))
		o.Choices = []ui.Link{v.Action(ui.ContractForm, ui.OfContract(to.Contract))}
	}
	return o, err
}

// NoticeTitle names a notice, with its contract if it has one.
func NoticeTitle(v *ui.Visit, n delivery.Notice) string {
	title := noticeName(v, n) + " " + n.Ref
	if n.Contract == "" {
		return title
	}
	return v.Say("Contract %s, %s", string(n.Contract), title)
}

func noticeName(v *ui.Visit, n delivery.Notice) string {
	name := map[billing.NoticeKind]string{billing.ForecastNotice: "forecast-reminder"}[n.Kind] // the bare word names the forecast itself
	return v.Term(cmp.Or(name, string(n.Kind))) + " (" + v.Say(string(n.Channel)) + ")"
}
