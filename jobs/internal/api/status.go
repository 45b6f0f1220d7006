package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"rakhunok/billing"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/overview"
)

// Status says how far the months have come, and what needs a person.
type Status struct {
	Date     billing.Date          `json:"date"`
	Stopped  string                `json:"stopped,omitempty" doc:"Why nothing can be issued."`
	Months   []closing.MonthStatus `json:"months"`
	Holds    int                   `json:"holds"`
	Unsent   int                   `json:"unsent_notices"`
	Concerns []Concerns            `json:"concerns" nullable:"false"`
}

// Concerns are those of one kind.
type Concerns struct {
	Kind  overview.ConcernKind `json:"kind"`
	Count int                  `json:"count"`
	First []Concern            `json:"first" doc:"At most 100."`
}

// Concern is something that needs a person, and is no hold.
type Concern struct {
	Fault
	Cure     string             `json:"cure,omitempty"`
	Contract billing.ContractID `json:"contract,omitempty"`
}

func (s *server) addStatus() {
	route(s, huma.Operation{OperationID: "get-status", Path: "status", Summary: "How far the months have come, and what needs a person"}, readStatus)
}

func readStatus(ctx context.Context, c caller, _ *struct{}) (Status, error) {
	const mostOfAKind = 100
	read, err := overview.ReadQuickStatus(ctx, c.Env)
	status := Status{Date: read.Date, Stopped: read.Stopped, Months: read.Months, Holds: len(read.Holds), Unsent: read.Queued, Concerns: []Concerns{}}
	for _, list := range read.Concerns() {
		kind := Concerns{Kind: list.Kind, Count: len(list.Items)}
		for _, one := range list.Items[:min(kind.Count, mostOfAKind)] {
			kind.First = append(kind.First, Concern{faultOf(one.Text), one.Cure.English, one.Contract})
		}
		if kind.Count > 0 {
			status.Concerns = append(status.Concerns, kind)
		}
	}
	return status, err
}
