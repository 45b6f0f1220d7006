package send

import (
	"net/textproto"
	"strconv"
	"testing"
	"time"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
)

func TestWhomARefusalIsAbout(t *testing.T) {
	for want, replies := range map[Severity][]string{
		ChannelDown: {
			"550 5.4.5 Daily user sending limit exceeded.",
			"550 5.4.5 Quota exceeded",
			"554 5.7.1 <a@example.com>: Relay access denied",
			"550 relay not permitted",
			"550 Unable to relay for a@example.com",
			"553 5.7.1 <b@example.com>: Sender address rejected: not owned by user",
			"550 5.1.8 Access denied, bad outbound account",
			"554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException",
			"554 5.2.252 SendAsDenied",
			"550 5.7.26 This mail has been blocked",
			"550 Domain example.com has exceeded the max emails per hour",
			"451 4.7.1 Ratelimit exceeded",
			"535 Incorrect data",
			"421 4.7.0 Try again later",
		},
		Permanent: {
			"550 5.1.1 <a@example.com>: Recipient address rejected: User unknown in relay recipient table",
			"550 5.1.1 The sender has written to nobody",
			"554 5.7.1 <sender@example.com>: Recipient address rejected: Access denied",
			"552 5.2.2 The recipient's inbox is out of storage space",
			"552 Mailbox quota exceeded",
			"552 5.3.4 Message size exceeds fixed limit",
			"550 Unrouteable address",
		},
		Temporary: {
			"452 4.2.2 The account is over quota",
			"452 4.5.3 Too many recipients",
			"450 4.7.1 Greylisted, come back later",
		},
	} {
		for _, reply := range replies {
			if got := severityOf(&textproto.Error{Code: Must(strconv.Atoi(reply[:3]))(t), Msg: reply[4:]}); got != want {
				t.Errorf("%s: severity %d, want %d", reply, got, want)
			}
		}
	}
}

func TestTheFinalReplyHasATimeOfItsOwn(t *testing.T) {
	Equal(t, "the usual time", usualPatience.message, "10m0s")
	server := standin.NewSMTP(t, "none")
	server.Behave(standin.Manner{Delay: 1500 * time.Millisecond})
	sender := NewSMTP(SMTPOptions{Host: "127.0.0.1", Port: server.Port, From: From{Address: "billing@example.com"}})
	defer sender.Close()
	sender.patience.login, sender.patience.command = time.Second, time.Second
	Equal(t, "accepted", Must(sender.Send(t.Context(), Envelope{ID: "a", To: []string{"buyer@example.com"}}))(t).Accepted, "[buyer@example.com]")
}
