package send

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"
)

// replayedCode comes with the first result of a sequence_id that the gateway has seen.
const replayedCode = 507

// ErrSpentID means that an earlier attempt under the envelope's ID was refused, and the gateway only repeats that. Another ID can succeed.
var ErrSpentID = errors.New("the gateway repeats its refusal of an earlier attempt")

// TurboSMS's response codes, by what they mean for us. Any other is tried again later.
var (
	answeredCodes  = []int{0, 800, 801, 802, 803, replayedCode}
	permanentCodes = []int{305, 404, 406, 412, 413}
	channelCodes   = []int{103, 105, 106, 301, 203, 400, 401, 503}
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

func (s smsStatus) String() string { return fmt.Sprintf("%d %s", *s.Code, s.Status) }

type smsReply[Result any] struct {
	smsStatus
	Result Result `json:"response_result"`
}

// smsRow is what the gateway says of one message.
type smsRow struct {
	smsStatus
	MessageID string `json:"message_id"`
	Fate      string `json:"status"`
}

var errNoToken = errors.New("sms is configured, but RAKHUNOK_SMS_TOKEN is not set")

// Send counts a message as sent only when its recipient has code 0 and a message ID:
// refusals come with HTTP 200, and under top codes that mean success.
func (t TurboSMS) Send(ctx context.Context, e Envelope) (Receipt, error) {
	request := smsRequest{Recipients: []string{strings.TrimPrefix(e.To[0], "+")}, SequenceID: e.ID}
	request.SMS.Sender, request.SMS.Text = t.Sender, e.SMS
	reply, err := post[[]smsRow](ctx, t, "/message/send.json", request)
	if err != nil {
		return Receipt{}, &Failure{ChannelDown, fmt.Errorf("SMS gateway: %w", err)}
	}
	status := reply.smsStatus
	if len(reply.Result) > 0 && reply.Result[0].Code != nil {
		own := reply.Result[0]
		if *own.Code == 0 && own.MessageID != "" && slices.Contains(answeredCodes, *reply.Code) {
			return Receipt{Accepted: e.To, Detail: "message " + own.MessageID, Tracking: own.MessageID}, nil
		}
		if *own.Code != 0 {
			status = own.smsStatus
		}
	}
	failure := &Failure{Temporary, fmt.Errorf("the SMS gateway did not send it: %s", status)}
	switch {
	case slices.Contains(permanentCodes, *status.Code):
		failure.Severity = Permanent
	case *reply.Code == replayedCode:
		failure.Err = fmt.Errorf("%w: %s", ErrSpentID, status)
	case slices.Contains(channelCodes, *status.Code):
		failure.Severity = ChannelDown
	}
	return Receipt{}, failure
}

func post[Result, Request any](ctx context.Context, t TurboSMS, path string, content Request) (reply smsReply[Result], err error) {
	const mostBytes = 1 << 20
	if t.Token == "" {
		return reply, errNoToken
	}
	body, err := json.Marshal(content)
	if err != nil {
		return reply, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, t.URL+path, bytes.NewReader(body))
	if err != nil {
		return reply, err
	}
	request.Header.Set("Authorization", "Bearer "+t.Token)
	request.Header.Set("Content-Type", "application/json")
	response, err := gateway.Do(request)
	if err != nil {
		return reply, err
	}
	defer response.Body.Close()
	if json.NewDecoder(io.LimitReader(response.Body, mostBytes)).Decode(&reply) != nil || reply.Code == nil {
		return reply, fmt.Errorf("its answer, with status %s, is not the expected JSON", response.Status)
	}
	return reply, nil
}

// Check tries the token by asking for the balance, which sends nothing.
func (t TurboSMS) Check(ctx context.Context) (string, error) {
	reply, err := post[struct{ Balance json.Number }](ctx, t, "/user/balance.json", struct{}{})
	if err != nil {
		return "", err
	}
	if *reply.Code != 0 {
		return "", fmt.Errorf("the SMS gateway answers %s; check RAKHUNOK_SMS_TOKEN and the account", reply.smsStatus)
	}
	return fmt.Sprintf("the gateway takes the token; the balance is %s UAH", reply.Result.Balance), nil
}

// Statuses returns the gateway's word for each message that it knows, such as Delivered, by Receipt.Tracking.
func (t TurboSMS) Statuses(ctx context.Context, ids []string) (map[string]string, error) {
	const idsAtOnce = 100
	statuses := map[string]string{}
	for some := range slices.Chunk(ids, idsAtOnce) {
		reply, err := post[[]smsRow](ctx, t, "/message/status.json", map[string][]string{"messages": some})
		if err != nil {
			return nil, err
		}
		if *reply.Code != 0 && len(reply.Result) == 0 {
			return nil, fmt.Errorf("it answers %s", reply.smsStatus)
		}
		for _, row := range reply.Result {
			statuses[row.MessageID] = row.Fate
		}
	}
	return statuses, nil
}

// Close has nothing to release.
func (TurboSMS) Close() {}
