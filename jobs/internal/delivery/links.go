package delivery

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// addLink returns a fresh address of a contract's page. Its token has 130 random bits.
func addLink(env *work.Env, tx *sql.Tx, id billing.ContractID) (string, error) {
	token := rand.Text()
	return env.Settings.HTTP.PublicURL + "/c/" + token + "/", tx.AddLink(token, id, env.Now().Add(env.Settings.HTTP.LinkLife))
}

// WhyNoLinks returns why emails carry no link to the consumer's page, or nil where they do.
func WhyNoLinks(settings configs.Settings) error {
	address, _ := url.Parse(settings.HTTP.PublicURL) // the settings have checked it
	host := strings.TrimSuffix(strings.ToLower(address.Hostname()), ".")
	ip := net.ParseIP(host)
	switch isOwn := ip.IsLoopback() || ip.IsUnspecified() || strings.HasSuffix("."+host, ".localhost"); {
	case host == "":
		return message.Errorf("emails carry no link to the consumer's page; set http.public_url")
	case isOwn && settings.Mail != nil:
		return message.Errorf("emails carry no link, since no consumer can reach %s; set http.public_url", settings.HTTP.PublicURL)
	}
	return nil
}

// NewLink returns a fresh address of a contract's page.
func NewLink(ctx context.Context, env *work.Env, id billing.ContractID) (string, error) {
	if env.Settings.HTTP.PublicURL == "" {
		return "", message.Errorf("set http.public_url in config.yaml to the address at which consumers reach the daemon")
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (string, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return "", err
		}
		link, err := addLink(env, tx, contract.ID)
		return link, errors.Join(err, env.Audit(tx, message.New("new link"), contract.ID, message.Text{}, ""))
	})
}

// RevokeLinks ends all of a contract's links, and counts them.
func RevokeLinks(ctx context.Context, env *work.Env, id billing.ContractID, reason string) (int64, error) {
	if err := work.NeedReason(reason); err != nil {
		return 0, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (int64, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return 0, err
		}
		count, err := tx.RevokeLinks(contract.ID, env.Now())
		return count, errors.Join(err, env.Audit(tx, message.New("revoke links"), contract.ID, message.Count(int(count), "link"), reason))
	})
}

// renewalEvery is the part of a day in which a contract is sent one new link on request, whoever asks and whichever daemon hears it.
const renewalEvery = 6 * time.Hour

// Renewable returns the contract that a token once opened, if a new link can be sent to it, or else the zero Contract.
func Renewable(env *work.Env, tx *sql.Tx, token string) (billing.Contract, error) {
	id, idErr := tx.OnceLinkedContract(token)
	found, err := tx.Contracts(id)
	if len(found) == 0 || len(found[0].Consumer.Emails) == 0 || WhyNoLinks(env.Settings) != nil || companies.Hold(found[0]) != nil {
		return billing.Contract{}, errors.Join(idErr, err)
	}
	return found[0], nil
}

// QueueLink queues an email with a new link, and reports whether none was queued lately.
func QueueLink(env *work.Env, tx *sql.Tx, id billing.ContractID) (bool, error) {
	cause := fmt.Sprint(billing.LinkNotice, " ", id, " ", env.Now().Truncate(renewalEvery).Unix())
	queued, err := tx.Queue([]sql.Notice{{Kind: billing.LinkNotice, Channel: sql.Email, Cause: cause, Contract: id, Day: env.Today(), QueuedAt: env.Now()}})
	return queued > 0, err
}
