// Package people describes those who may sign in at the desk.
package people

import "rakhunok/billing"

// Role is what an account may do.
type Role string

// A viewer reads and downloads. A clerk also sends forms.
const (
	Viewer Role = "viewer"
	Clerk  Role = "clerk"
)

// Person is an account. Its zero value is nobody.
type Person struct {
	Name         string `json:"name"`
	Role         Role   `json:"role"`
	Disabled     bool   `json:"disabled"`
	PasswordHash string `json:"-"`
}

// Token lets a program act as an account. Its zero value is none.
type Token struct {
	ID      int          `json:"id"`
	Account string       `json:"account"`
	Label   string       `json:"label"`
	Made    billing.Date `json:"made"`
	Revoked billing.Date `json:"revoked,omitzero"`
	// Secret is known only when the token is made.
	Secret string `json:"token,omitempty"`
}
