package vchasno

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
)

// MostFileBytes is the lower of the two limits that the service has published.
const MostFileBytes = 5 << 20

// ID is the service's own name for a document.
type ID string

func (id ID) path() string { return "/documents/" + url.PathEscape(string(id)) }

// Category is a document's kind.
type Category int

// The categories that are used here.
const (
	Invoice       Category = 2
	Act           Category = 11
	CorrectingAct Category = 24
)

// Upload is a file with what the service is told of it.
type Upload struct {
	VendorID  string // our own key, of letters, digits and hyphens
	Category  Category
	Title     string
	Number    billing.Number
	Date      billing.Date
	Amount    billing.Money
	Recipient billing.Party
	FileName  string // without underscores, which would make the service read details from it
	Content   []byte
}

// Document is what the service says of one.
type Document struct {
	ID       ID     `json:"id"`
	Status   Status `json:"status"`
	VendorID string `json:"vendor_id"`
}

// documentsAnswer is a list of documents, or a bare one.
type documentsAnswer struct {
	Document
	Documents  *[]Document `json:"documents"`
	NextCursor string      `json:"next_cursor"`
}

func oneDocument(raw []byte, err error) (Document, error) {
	var answer documentsAnswer
	switch {
	case err != nil:
		return Document{}, err
	case json.Unmarshal(raw, &answer) != nil:
	case answer.Documents != nil && len(*answer.Documents) == 1:
		answer.Document = (*answer.Documents)[0]
	}
	if answer.ID == "" {
		return Document{}, errUnexpected
	}
	return answer.Document, nil
}

// Upload adds a document that waits for our signature first. The service is not known to notice a repeat.
func (c *Client) Upload(ctx context.Context, u Upload) (Document, error) {
	query := url.Values{
		"vendor_id": {u.VendorID}, "category": {strconv.Itoa(int(u.Category))}, "title": {u.Title}, "doc_number": {u.Number.String()},
		"date_document": {u.Date.String()}, "recipient_edrpou": {string(u.Recipient.Code)},
		"first_sign_by": {"owner"}, "expected_owner_signatures": {"1"}, "expected_recipient_signatures": {"1"},
	}
	if u.Category == Invoice {
		query.Set("expected_recipient_signatures", "0")
	}
	if u.Amount.Sign() > 0 { // what it makes of other sums is unknown
		query.Set("amount", strconv.FormatInt(u.Amount.Kopecks(), 10))
	}
	if len(u.Recipient.Emails) > 0 { // as is the way to give several
		query.Set("recipient_emails", u.Recipient.Emails[0])
	}
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	part, err := form.CreateFormFile("file", u.FileName)
	if err == nil {
		_, err = part.Write(u.Content)
	}
	if err := errors.Join(err, form.Close()); err != nil {
		return Document{}, err
	}
	return oneDocument(c.call(ctx, http.MethodPost, "/documents?"+query.Encode(), form.FormDataContentType(), body.Bytes()))
}

// Find returns the documents under our key. It compares the keys itself, in case the service ignores the filter.
func (c *Client) Find(ctx context.Context, vendorID string) ([]Document, error) {
	const mostPages = 200
	var found []Document
	query := url.Values{"vendor_id": {vendorID}}
	for range mostPages {
		raw, err := c.get(ctx, "/documents?"+query.Encode())
		if err != nil {
			return nil, err
		}
		var page documentsAnswer
		if json.Unmarshal(raw, &page) != nil || page.Documents == nil {
			return nil, errUnexpected
		}
		found = append(found, slices.DeleteFunc(*page.Documents, func(d Document) bool { return d.VendorID != vendorID })...)
		if page.NextCursor == "" {
			return found, nil
		}
		query.Set("cursor", page.NextCursor)
	}
	return nil, fmt.Errorf("a search in Vchasno for %s gives more than %d pages, so a copy cannot be ruled out", vendorID, mostPages)
}

// Get returns one document.
func (c *Client) Get(ctx context.Context, id ID) (Document, error) {
	return oneDocument(c.get(ctx, id.path()))
}

// Original returns the bytes that were uploaded.
func (c *Client) Original(ctx context.Context, id ID) ([]byte, error) {
	return c.get(ctx, id.path()+"/original")
}

// Archive returns a zip of the original and its signatures.
func (c *Client) Archive(ctx context.Context, id ID) ([]byte, error) {
	return c.get(ctx, id.path()+"/archive")
}

// Statuses returns the status of each document that the service tells of.
func (c *Client) Statuses(ctx context.Context, ids []ID) (map[ID]Status, error) {
	const idsAtOnce = 500
	statuses := map[ID]Status{}
	for some := range slices.Chunk(ids, idsAtOnce) {
		question, err := json.Marshal(map[string][]ID{"document_ids": some})
		if err != nil {
			return nil, err
		}
		raw, err := c.call(ctx, http.MethodPost, "/documents/statuses", "application/json", question)
		if err != nil {
			return nil, err
		}
		var answer struct {
			Rows []struct {
				ID     ID     `json:"document_id"`
				Status Status `json:"status_id"`
			} `json:"data_list"`
		}
		if json.Unmarshal(raw, &answer) != nil {
			return nil, errUnexpected
		}
		for _, row := range answer.Rows {
			statuses[row.ID] = row.Status
		}
	}
	return statuses, nil
}

type comment struct {
	Text       string `json:"text"`
	Type       string `json:"type"`
	Created    string `json:"date_created"`
	Company    string `json:"edrpou"` // of its author
	IsInternal bool   `json:"is_internal"`
}

// RejectionReason returns the comment that came with a rejection, or else the newest one, or "".
// A comment that is internal, or by the company with the code ours, is never the reason.
func (c *Client) RejectionReason(ctx context.Context, id ID, ours string) (string, error) {
	raw, err := c.get(ctx, id.path()+"/comments")
	if err != nil {
		return "", err
	}
	var answer struct{ Comments []comment }
	if json.Unmarshal(raw, &answer) != nil && json.Unmarshal(raw, &answer.Comments) != nil {
		return "", errUnexpected
	}
	answer.Comments = slices.DeleteFunc(answer.Comments, func(c comment) bool { return c.IsInternal || strings.TrimSpace(c.Company) == ours })
	slices.SortStableFunc(answer.Comments, func(a, b comment) int { return strings.Compare(b.Created, a.Created) })
	if len(answer.Comments) == 0 {
		return "", nil
	}
	rejection := slices.IndexFunc(answer.Comments, func(c comment) bool { return c.Type == "rejection" })
	return answer.Comments[max(rejection, 0)].Text, nil
}
