package ui

import (
	"errors"
	"net/http"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/legible"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/search"
	"rakhunok/jobs/internal/work"
)

// Sought returns the text of the page's search.
func (v *Visit) Sought() string { return strings.TrimSpace(legible.Text(v.Query("q"))) }

// SearchField narrows a list by a search.
func (v *Visit) SearchField(label string) Field { return TextField("q", label).With(v.Sought()) }

// Missed says that a search found nothing.
func (v *Visit) Missed(text string) []string {
	if text == "" {
		return nil
	}
	return []string{v.Tell(missed(text))}
}

func missed(text string) message.Text { return message.New("nothing was found for «%s»", text) }

// NotFound refuses a page whose field has found nothing.
func NotFound(text string) error { return &Refusal{http.StatusNotFound, missed(text).Err()} }

// Ambiguity is the page that stands in for one whose field has found several things.
type Ambiguity struct{ Page }

func (a *Ambiguity) Error() string { return a.Title }

// DescribeContract gives a contract's number and consumer as a row.
func DescribeContract(v *Visit, r *Row, c billing.Contract) {
	r.Add(v.Say("Contract"), ContractCell(c.ID))
	r.Add(v.Say("Consumer"), Cell{Text: c.Consumer.Name, Note: string(c.Consumer.Code)})
}

// AskedContract returns the contract that the address names by its number, or by anything that a search finds it by. It is "" for none.
func (v *Visit) AskedContract() (billing.ContractID, error) {
	text := strings.TrimSpace(legible.Text(v.Query("contract")))
	if text == "" {
		return "", nil
	}
	c, err := overview.ReadContract(v.Ctx, v.Env, billing.ContractID(text))
	if _, isNoNumber := errors.AsType[*work.WrongCallError](err); !isNoNumber {
		return c.ID, err
	}
	switch found, err := search.FirstContracts(v.Ctx, v.Env, text); {
	case err != nil:
		return "", err
	case found.Count == 0:
		return "", NotFound(text)
	case found.Count == 1:
		return found.First[0].ID, nil
	default:
		return "", v.whichContract(found)
	}
}

func (v *Visit) whichContract(found search.Some[billing.Contract]) error {
	s := Section{Table: TableOf(found.First, func(r *Row, c billing.Contract) {
		DescribeContract(v, r, c)
		r.cells[0].Href = v.here("contract", string(c.ID))
	})}
	if found.Count > len(found.First) {
		s.Notes = []string{v.Say("These are the first %s of %s.", Count(len(found.First)), Count(found.Count))}
	}
	return &Ambiguity{Page{v.Say("Which contract?"), []Section{s}}}
}
