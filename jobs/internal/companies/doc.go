// Package companies follows a contract whose consumer becomes another company: the change waits for approval,
// and earlier documents stay with the earlier company.
package companies
