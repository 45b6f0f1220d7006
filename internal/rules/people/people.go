// Package people describes those who may sign in at the desk.
package people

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
