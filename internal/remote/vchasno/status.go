package vchasno

import "fmt"

// Status is how far a document has come. The numbers are no scale.
type Status int

// The service's statuses, after two of our own.
const (
	Uploaded Status = 0 // and not asked about yet
	Deleted  Status = 404

	NoRecipient    Status = 7000
	Ready          Status = 7001
	SentUnsigned   Status = 7002
	PartlySigned   Status = 7003
	Sent           Status = 7004
	Rejected       Status = 7006
	PartlyAnswered Status = 7007
	Signed         Status = 7008
	SentToSeveral  Status = 7010
	Annulled       Status = 7011
)

// WaitsForUs reports whether our signer is next.
func (s Status) WaitsForUs() bool { return s == Uploaded || s == Ready || s == PartlySigned }

// WaitsForConsumer reports whether the document has been sent, and not answered.
func (s Status) WaitsForConsumer() bool {
	return s == SentUnsigned || s == Sent || s == PartlyAnswered || s == SentToSeveral
}

// Final is false for an unknown status, so that it is asked about again.
func (s Status) Final() bool { return s == Rejected || s == Signed || s == Annulled || s == Deleted }

func (s Status) String() string {
	words, known := map[Status]string{NoRecipient: "lacks its recipient", Rejected: "rejected", Signed: "signed", Annulled: "annulled", Deleted: "deleted"}[s]
	switch {
	case known:
		return words
	case s.WaitsForUs():
		return "waits for your signature"
	case s.WaitsForConsumer():
		return "waits for the consumer"
	}
	return fmt.Sprintf("status %d", int(s))
}
