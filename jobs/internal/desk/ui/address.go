package ui

import (
	"net/url"

	"rakhunok/billing"
)

// Path is where the desk is on the operator's listener.
const Path = "/desk/"

// Subject names what a page or a form is about, such as its contract and month.
type Subject map[string]string

// Address returns that of a page of the desk.
func Address(page string, about Subject) string {
	query := url.Values{}
	for name, value := range about {
		if value != "" {
			query.Set(name, value)
		}
	}
	return (&url.URL{Path: Path + page, RawQuery: query.Encode()}).String()
}

// OfContract returns the subject that is one contract.
func OfContract(id billing.ContractID) Subject { return Subject{"contract": string(id)} }

// ContractAddress returns that of a contract's page.
func ContractAddress(id billing.ContractID) string { return Address("contract", OfContract(id)) }

// DocumentAddress returns that of a document's page.
func DocumentAddress(number string) string { return Address("documents/"+number, nil) }

// ContractLink leads to a contract's page.
func (v *Visit) ContractLink(id billing.ContractID) Link {
	return Link{Text: v.Say("Open the contract"), Href: ContractAddress(id)}
}

// ContractCell links a contract's number to its page.
func ContractCell(id billing.ContractID) Cell {
	if id == "" {
		return Cell{}
	}
	return Cell{Text: string(id), Href: ContractAddress(id)}
}
