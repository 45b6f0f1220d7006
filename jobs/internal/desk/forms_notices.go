package desk

import (
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/work"
)

func noticeForms() map[formName]form {
	return map[formName]form{
		"resend": {
			title: "Send again", help: "It goes to the addresses that the contract has now.", open: openNotice(noFields),
			do: func(in *input) (answer, error) {
				_, err := delivery.Resend(in.ctx, in.Env, in.about["notice"])
				return in.done(in.say("It is queued, and goes out within minutes.")), err
			},
		},
		"resend-failed": {
			title: "Send all that failed again", help: "Do this once the cause is mended.", open: justFields(noFields),
			do: func(in *input) (answer, error) {
				queued, err := delivery.ResendFailed(in.ctx, in.Env, "")
				return in.done(in.say("Queued again: %s.", count(queued))), err
			},
		},
		"dismiss-notice": {
			title: "Do not send", open: openNotice(justReason),
			do: func(in *input) (answer, error) {
				return in.done(in.say("It is no longer listed.")), delivery.Dismiss(in.ctx, in.Env, in.about["notice"], in.reason())
			},
		},
		"warn": {
			title: "Warn of disconnection", help: "No such warning goes out unless a person approves it.", do: warn,
			open: aboutContract(func(v *visit) []field {
				return []field{newField(dateField, "from", v.say("The day of disconnection")).hint(v.say("Leave it empty for the earliest that the rules allow.")), v.reasonField()}
			}),
		},
		"revoke-links": {
			title: "End the consumer's links", help: "Every link to this consumer's page stops working. The next email carries a new one.", open: aboutContract(justReason),
			do: func(in *input) (answer, error) {
				ended, err := delivery.RevokeLinks(in.ctx, in.Env, in.contract(), in.reason())
				return in.done(in.say("Links ended: %s.", count(int(ended)))), err
			},
		},
	}
}

// openNotice takes a notice's ID or a document's number, and rests on what has become of its notices, copies too.
func openNotice(fields func(*visit) []field) opener {
	type progress struct {
		ID        int
		HasFailed bool
	}
	return func(v *visit, about subject) (opened, error) {
		notices, err := delivery.NoticesNamed(v.ctx, v.Env, about["notice"])
		o := opened{fields: fields(v)}
		var all []progress
		for _, n := range notices {
			all, o.lines = append(all, progress{n.ID, n.Problem != ""}), []string{v.noticeTitle(n)}
		}
		o.restsOn = work.Digest(all)
		return o, err
	}
}

func warn(in *input) (answer, error) {
	warning := delivery.Warning{Contract: in.contract(), From: in.day("from"), Reason: in.reason()}
	if err := in.err(); err != nil {
		return answer{}, err
	}
	from, err := delivery.WarnOfDisconnection(in.ctx, in.Env, warning)
	return in.done(in.say("A warning of disconnection from %s is queued.", in.date(from))), err
}
