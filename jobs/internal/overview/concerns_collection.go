package overview

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/work"
)

func ofPressing(d collecting.Debtor, today billing.Date) Concern {
	c := Concern{
		Text:     message.New("the debt that contract %s was warned of is gone or deferred, so the request to disconnect it must be withdrawn today", d.Contract),
		Cure:     message.Command("rakhunok collection withdraw --contract %s --reason TEXT, and send its paper to the operator", work.ShellWord(d.Contract)),
		Contract: d.Contract,
	}
	if d.Next == collection.Reconnection {
		c.Text = message.New("the debt that contract %s was warned of is gone or deferred, and it is still disconnected; ask its operator to reconnect it today", d.Contract)
		c.Cure = message.Command("rakhunok collection reconnect --contract %s --reason TEXT, and send its paper to the operator", work.ShellWord(d.Contract))
	}
	c.alert = alert{
		cause: fmt.Sprintf("paid %s %s %s", d.Contract, d.Next, today), title: fmt.Sprintf("contract %s has paid: tell its distribution operator", d.Contract),
		text: withCure(c.Text.English, c.Cure.English), atOnce: true,
	}
	return c
}

func ofLapsing(l collecting.Lapsing, _ billing.Date) Concern {
	return concernOf(l, l.Contract).alertedDaily(true, fmt.Sprintf("limitation %s %s %s", l.Contract, l.Ref, l.Part), fmt.Sprintf("a claim on contract %s is about to lapse", l.Contract))
}
