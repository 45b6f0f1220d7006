package send

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

// TurboSMS's response codes, by what they mean for us. Any other is tried again later.
var (
	answeredCodes  = []int{0, 800, 801, 802, 803, 507} // 507 repeats the first result of this sequence_id
	permanentCodes = []int{305, 404, 412, 413}
	channelCodes   = []int{103, 105, 301, 203, 400, 401, 428, 503}
)

// TurboSMS sends SMS. The envelope's ID is its sequence_id, so a retry after a time-out sends nothing twice.
type TurboSMS struct {
	URL, Sender, Token string
}

var gateway = &http.Client{Timeout: 30 * time.Second, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

type smsRequest struct {
	Recipients []string `json:"recipients"`
	SMS        struct {
		Sender string `json:"sender"`
		Text   string `json:"text"`
	} `json:"sms"`
	SequenceID string `json:"sequence_id"`
}

type smsStatus struct {
	Code   *int   `json:"response_code"`
	Status string `json:"response_status"`
}

type smsReply struct {
	smsStatus
	Result []struct {
		smsStatus
		MessageID string `json:"message_id"`
	} `json:"response_result"`
}

var errNoToken = errors.New("sms is configured, but RAKHUNOK_SMS_TOKEN is not set")

// Send counts a message as sent only when its recipient has code 0 and a message ID:
// refusals come with HTTP 200, and under top codes that mean success.
func (t TurboSMS) Send(ctx context.Context, e Envelope) (Receipt, error) {
	request := smsRequest{Recipients: []string{strings.TrimPrefix(e.To[0], "+")}, SequenceID: e.ID}
	request.SMS.Sender, request.SMS.Text = t.Sender, e.SMS
	reply, err := t.post(ctx, request)
	if err != nil {
		return Receipt{}, &Failure{ChannelDown, fmt.Errorf("SMS gateway: %w", err)}
	}
	status := reply.smsStatus
	if len(reply.Result) > 0 && reply.Result[0].Code != nil {
		own := reply.Result[0]
		if *own.Code == 0 && own.MessageID != "" && slices.Contains(answeredCodes, *reply.Code) {
			return Receipt{Accepted: e.To, Detail: "message " + own.MessageID}, nil
		}
		if *own.Code != 0 {
			status = own.smsStatus
		}
	}
	failure := &Failure{Temporary, fmt.Errorf("the SMS gateway did not send it: %d %s", *status.Code, status.Status)}
	if slices.Contains(permanentCodes, *status.Code) {
		failure.Severity = Permanent
	} else if slices.Contains(channelCodes, *status.Code) {
		failure.Severity = ChannelDown
	}
	return Receipt{}, failure
}

func (t TurboSMS) post(ctx context.Context, sms smsRequest) (smsReply, error) {
	const mostBytes = 1 << 20
	if t.Token == "" {
		return smsReply{}, errNoToken
	}
	body, err := json.Marshal(sms)
	if err != nil {
		return smsReply{}, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, t.URL+"/message/send.json", bytes.NewReader(body))
	if err != nil {
		return smsReply{}, err
	}
	request.Header.Set("Authorization", "Bearer "+t.Token)
	request.Header.Set("Content-Type", "application/json")
	response, err := gateway.Do(request)
	if err != nil {
		return smsReply{}, err
	}
	defer response.Body.Close()
	var reply smsReply
	if json.NewDecoder(io.LimitReader(response.Body, mostBytes)).Decode(&reply) != nil || reply.Code == nil {
		return smsReply{}, fmt.Errorf("its answer, with status %s, is not the expected JSON", response.Status)
	}
	return reply, nil
}

// Check only connects: the one known way to try the token is to send.
func (t TurboSMS) Check(ctx context.Context) (string, error) {
	address, err := url.Parse(t.URL)
	if t.Token == "" || err != nil {
		return "", errors.Join(errNoToken, err)
	}
	port := address.Port()
	if port == "" {
		port = address.Scheme
	}
	conn, err := (&net.Dialer{Timeout: gateway.Timeout}).DialContext(ctx, "tcp", net.JoinHostPort(address.Hostname(), port))
	if err != nil {
		return "", err
	}
	return address.Host + " is reachable; the token is tried only by a real message", conn.Close()
}

// Close has nothing to release.
func (TurboSMS) Close() {}
