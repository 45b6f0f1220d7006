package send

import (
	"errors"
	"net/textproto"
	"regexp"
	"slices"
	"strings"

	"rakhunok/internal/text/legible"
)

// Enhanced status codes (RFC 3463) without their first digit, by whom they are about.
var (
	recipientStatuses = []string{"1.1", "1.2", "1.3", "1.6", "1.10", "2.1", "4.4"}
	senderStatuses    = []string{"1.7", "1.8", "4.5"}
)

var (
	enhancedStatus = regexp.MustCompile(`^[45]\.(\d+\.\d+)`)
	anyAddress     = regexp.MustCompile(`\S+@\S+`)
	// Many servers give no enhanced code, or one for everything, so their words count too.
	senderWords = regexp.MustCompile(`relay(ing)? (access )?(is )?(denied|not|prohibited)|(to|not) relay|sender|send ?as|authenticat|submission|client host|` +
		`(sending|outgoing|daily|hourly)( \w+){0,2} (quota|limit|rate)|per (hour|day)|rate.?limit|too many (messages|e?mails)|(black|block) ?list`)
	recipientWords = regexp.MustCompile(`recipient address rejected|user unknown|unknown user|no such user|mailbox`)
)

// connectionFails reports whether no further command is worth sending.
func connectionFails(err error) bool {
	const closing = 421
	reply, answered := errors.AsType[*textproto.Error](err)
	return !answered || reply.Code == closing
}

// severityOf reads a refusal of a recipient or of a message. One that is about the sender would meet every other message too.
func severityOf(err error) Severity {
	reply, answered := errors.AsType[*textproto.Error](err)
	switch {
	case !answered || connectionFails(err) || isAboutSender(reply):
		return ChannelDown
	case reply.Code >= 500:
		return Permanent
	}
	return Temporary
}

func isAboutSender(reply *textproto.Error) bool {
	loginCodes := []int{432, 454, 530, 534, 535, 538}
	var status string
	if found := enhancedStatus.FindStringSubmatch(reply.Msg); found != nil {
		status = found[1]
	}
	words := anyAddress.ReplaceAllString(strings.ToLower(reply.Msg), "")
	switch {
	case slices.Contains(recipientStatuses, status):
		return false
	case slices.Contains(loginCodes, reply.Code) || slices.Contains(senderStatuses, status) || senderWords.MatchString(words):
		return true
	}
	// 5.7.x is a matter of policy. 4.7.x is mostly greylisting, which goes by recipient.
	return reply.Code >= 500 && strings.HasPrefix(status, "7.") && !recipientWords.MatchString(words)
}

// readable puts a server's reply on one line of UTF-8.
func readable(err error) error {
	if reply, answered := errors.AsType[*textproto.Error](err); answered {
		reply.Msg = strings.Join(strings.Fields(legible.Text(reply.Msg)), " ")
	}
	return err
}
