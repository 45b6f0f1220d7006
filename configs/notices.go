package configs

import (
	"errors"
	"fmt"
	"net"
	"time"

	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
)

// Notices say when consumers hear from us, and how fast.
type Notices struct {
	RemindDaysBefore   int // zero turns that notice off, as in the next three
	OverdueDaysAfter   int
	ForecastDaysBefore int
	ExpiryDaysBefore   int
	PerHour            int // messages through each server
	PerDay             int // the same in any 24 hours; zero for no limit
	SMSFromHour        int
	SMSUntilHour       int
	RedirectTo         []string
	OperatorEmails     []string
}

// HTTP says where the daemon listens.
type HTTP struct {
	Listen         Listener // consumers' pages and health
	OperatorListen Listener
	OperatorToken  Secret
	// PublicURL starts each consumer's link. When it is empty, emails carry none.
	PublicURL string
	LinkLife  time.Duration
}

// Listener is an address to listen on. One that was not Stated may be given up when it is taken.
type Listener struct {
	Address string
	Stated  bool
}

// Loopback reports whether only this machine can reach the address.
func (l Listener) Loopback() bool {
	host, _, _ := net.SplitHostPort(l.Address)
	return isLoopback(host)
}

func (s *Settings) readNotices(top yamlnode.Fields) {
	n := top.Get("notices").Fields("remind_days_before", "overdue_days_after", "forecast_days_before", "expiry_days_before",
		"per_hour", "per_day", "sms_from_hour", "sms_until_hour", "redirect_to", "operator_email")
	s.Notices = Notices{
		RemindDaysBefore: n.Get("remind_days_before").IntOr(2, 0, 30), OverdueDaysAfter: n.Get("overdue_days_after").IntOr(2, 0, 90),
		ForecastDaysBefore: n.Get("forecast_days_before").IntOr(3, 0, 28), ExpiryDaysBefore: n.Get("expiry_days_before").IntOr(30, 0, 180),
		PerHour: n.Get("per_hour").IntOr(3000, 1, 10_000_000), PerDay: n.Get("per_day").IntOr(0, 0, 10_000_000),
		SMSFromHour: n.Get("sms_from_hour").IntOr(9, 0, 23), SMSUntilHour: n.Get("sms_until_hour").IntOr(20, 1, 24),
		RedirectTo: readEmails(n.Get("redirect_to")), OperatorEmails: readEmails(n.Get("operator_email")),
	}
	if s.Notices.SMSFromHour >= s.Notices.SMSUntilHour {
		n.Get("sms_until_hour").Failf("sms_until_hour must be later than sms_from_hour")
	}
	if s.Notices.OperatorEmails == nil {
		s.Notices.OperatorEmails = s.Supplier.Emails
	}

	h := top.Get("http").Fields("listen", "operator_listen", "public_url", "link_days")
	s.HTTP = HTTP{
		Listen: readListener(h.Get("listen"), "127.0.0.1:8080"), OperatorListen: readListener(h.Get("operator_listen"), "127.0.0.1:8081"),
		OperatorToken: "RAKHUNOK_OPERATOR_TOKEN", PublicURL: urlOr(h.Get("public_url"), ""),
		LinkLife: time.Duration(h.Get("link_days").IntOr(45, 1, 366)) * 24 * time.Hour,
	}
	if host, port, _ := net.SplitHostPort(s.HTTP.Listen.Address); s.HTTP.PublicURL == "" && (s.HTTP.Listen.Stated || s.Mail == nil) && host != "" && !net.ParseIP(host).IsUnspecified() {
		s.HTTP.PublicURL = "http://" + net.JoinHostPort(host, port)
	}
}

func readListener(n yamlnode.Node, absent string) Listener {
	if !n.Present() {
		return Listener{Address: absent}
	}
	return Listener{Stated: true, Address: check(n, func(text string) (string, error) {
		if _, _, err := net.SplitHostPort(text); err != nil {
			return "", errors.New("write a host and a port, like 127.0.0.1:8080")
		}
		return text, nil
	})}
}

// SMSHours reports whether an SMS may go out at a moment.
func (n Notices) SMSHours(at time.Time) bool {
	hour := at.In(billing.Kyiv()).Hour()
	return hour >= n.SMSFromHour && hour < n.SMSUntilHour
}

// DescribeSMSHours writes the hours like 09:00-20:00.
func (n Notices) DescribeSMSHours() string {
	return fmt.Sprintf("%02d:00-%02d:00", n.SMSFromHour, n.SMSUntilHour)
}
