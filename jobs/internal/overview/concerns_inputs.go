package overview

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Dispute is a day whose prices are in doubt.
type Dispute = sql.Dispute

// RejectedFile is the path of the report on a file that the inbox refused.
type RejectedFile string

func readRefusedEdit(r *work.Run, tx *sql.Tx) ([]Concern, error) {
	fault, err := work.RefusedEdit(r.Env, tx)
	if err != nil || fault == "" {
		return nil, err
	}
	return []Concern{{
		Text: message.New("an edit of the settings was refused, and the daemon goes on with those from before it: %s", fault),
		Cure: message.New("correct the file, or the daemon will not start again"),
	}}, nil
}

func ofUnbilled(u closing.Unbilled, _ billing.Date) Concern {
	// A correction has a hold of its own, and energy outside a contract is usually another supplier's.
	return concernOf(u, u.Contract).alertedDaily(u.Cause == closing.OutsidePoint, closing.DismissalMark(u), "metered energy is not billed")
}

func ofNearLimit(n NearLimit, today billing.Date) Concern {
	cause := fmt.Sprintf("limit %s %s %s %d", n.Contract, n.Limit.Sum, n.Limit.Volume, today.Year())
	return concernOf(n, n.Contract).alertedDaily(true, cause, "a contract is near its limit")
}

func ofDispute(d Dispute, _ billing.Date) Concern {
	return Concern{
		Text: message.New("%s %s is flagged: %s", d.Series, d.Date, d.Said.Of(d.Reason)),
		Cure: message.Command("rakhunok import prices FILE, with that day"),
	}
}

func ofRejectedFile(path string, _ billing.Date) Concern {
	return Concern{Text: message.New("a file was rejected: see %s", path), About: RejectedFile(path)}
}
