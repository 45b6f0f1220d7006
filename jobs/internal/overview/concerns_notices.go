package overview

import (
	"fmt"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/sql"
)

// stuckAfter tells a channel that needs a person from one with a passing fault.
const stuckAfter = time.Hour

func ofOutdated(doc delivery.Outdated, _ billing.Date) Concern {
	c := concernOf(doc, doc.Contract)
	c.alert = alert{
		cause: fmt.Sprintf("outdated %s %.300s", doc.Number, doc.Finding), title: fmt.Sprintf("document %s waits for you", doc.Number),
		text: withCure(c.Text.English, c.Cure.English), atOnce: true,
	}
	return c
}

func ofUndelivered(u receivables.Undelivered, _ billing.Date) Concern {
	return concernOf(u, u.Contract)
}

func ofUnaddressed(n sql.Notice, _ billing.Date) Concern {
	return Concern{
		Text:     message.New("document %s of contract %s is not sent: %s", n.Ref, n.Contract, n.TellProblem()),
		Cure:     message.New("import one, and it goes by itself; or rakhunok notices dismiss %s --reason TEXT", n.Ref),
		Contract: n.Contract,
		alert: alert{
			cause: "no address " + string(n.Contract), title: fmt.Sprintf("contract %s has documents and no email address", n.Contract), atOnce: true,
			text: fmt.Sprintf("Document %s of contract %s was not sent.\nCure: import an address, and it goes by itself; or rakhunok notices dismiss %[1]s --reason TEXT", n.Ref, n.Contract),
		},
	}
}

func ofNotice(n sql.Notice, _ billing.Date) Concern {
	c := Concern{Contract: n.Contract, alert: noticeAlert(n)}
	switch {
	case isHeldBack(n):
		c.Text = message.New("notice %d (%s %s to %s) is held back: %s", n.ID, n.Kind, n.Channel, n.Contract, n.TellProblem())
		c.Cure = message.Command("rakhunok payments --waiting")
	case n.State != sql.Queued && n.Channel == sql.Vchasno:
		c.Text = message.New("contract %s: %s", n.Contract, n.TellProblem())
		c.Cure = message.Command("rakhunok notices dismiss %d --reason TEXT; or, to upload what is not there, rakhunok notices resend %[1]d", n.ID)
	default:
		to := message.Or(n.Contract.Message(), message.New("the operator"))
		c.Text = message.New("notice %d (%s %s to %s) is %s: %s", n.ID, n.Kind, n.Channel, to, n.State, n.TellProblem())
		c.Cure = message.Command("rakhunok notices resend %d", n.ID)
	}
	return c
}

func isHeldBack(n sql.Notice) bool { return n.State == sql.Queued && n.Attempts == 0 }

func noticeAlert(n sql.Notice) alert {
	switch {
	case isHeldBack(n):
		return alert{
			cause: fmt.Sprintf("withheld %s %s", n.Contract, n.Problem), title: "a demand for payment is held back",
			text: fmt.Sprintf("The %s notice to contract %s is not sent: %s.\nCure: rakhunok payments --waiting", n.Kind, n.Contract, n.Problem),
		}
	case n.State != sql.Queued && n.Channel == sql.Vchasno:
		return alert{
			cause: fmt.Sprintf("notice %d %s", n.ID, n.Problem), title: fmt.Sprintf("document %s needs a look in Vchasno", n.Ref), atOnce: true,
			text: fmt.Sprintf("Contract %s: %s.\nThen: rakhunok notices dismiss %d --reason TEXT; or, to upload what is not there, rakhunok notices resend %[3]d", n.Contract, n.Problem, n.ID),
		}
	case n.State != sql.Queued && n.Kind != billing.AlertNotice:
		return alert{
			cause: fmt.Sprint("notice ", n.ID), title: fmt.Sprintf("a notice to contract %s was refused", n.Contract), atOnce: true,
			text: fmt.Sprintf("The %s %s to contract %s was refused: %s.\nCure: import the right address, then rakhunok notices resend %d", n.Kind, n.Channel, n.Contract, n.Problem, n.ID),
		}
	case n.Channel != sql.Email && n.RetryAt.Sub(n.QueuedAt) >= stuckAfter:
		return alert{
			cause: fmt.Sprintf("stuck %s %s", n.Channel, n.Tried), title: fmt.Sprintf("%s notices do not go out", n.Channel), atOnce: true,
			text: fmt.Sprintf("The %s notice to contract %s still waits: %s.\nThey go by themselves once that is mended.", n.Channel, n.Contract, n.Problem),
		}
	}
	return alert{}
}

func toSign(s Status) []Concern {
	if s.ToSign == 0 {
		return nil
	}
	files := message.Count(s.ToSign, "file")
	return []Concern{{
		Text: message.New("%s not signed yet", files), Cure: message.New("sign and send in Vchasno"),
		alert: alert{
			cause: "sign " + s.Date.String(), title: "documents wait for your signature",
			text: fmt.Sprintf("%s in Vchasno will reach consumers only once you sign and send there.", files),
		},
	}}
}
