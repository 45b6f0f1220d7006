package api

import (
	"reflect"

	"github.com/danielgtaylor/huma/v2"

	"rakhunok/billing"
	"rakhunok/internal/rules/frozen"
)

// description starts the OpenAPI document. Each route adds itself, with the schemas of its Go types.
func description() huma.Config {
	schemas := huma.NewMapRegistry("#/components/schemas/", huma.DefaultSchemaNamer)
	schemas.RegisterTypeAlias(reflect.TypeFor[frozen.List[billing.Remedy]](), reflect.TypeFor[[]billing.Remedy]())
	schemas.RegisterTypeAlias(reflect.TypeFor[frozen.List[billing.EIC]](), reflect.TypeFor[[]billing.EIC]())
	about := "Money is a string of hryvnias with two decimals, energy one of kWh with three, and a price one of UAH/MWh without VAT. " +
		"Days are YYYY-MM-DD in Kyiv, and months YYYY-MM. A document without vat_percent has 20. Later releases may add fields."
	config := huma.Config{
		OpenAPI: &huma.OpenAPI{
			OpenAPI: "3.1.0", Info: &huma.Info{Title: "Rakhunok", Version: "1", Description: about},
			Components: &huma.Components{Schemas: schemas, SecuritySchemes: map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}},
			Security:   []map[string][]string{{"token": {}}},
		},
		OpenAPIPath: Path + "openapi", Formats: huma.DefaultFormats, DefaultFormat: "application/json",
	}
	config.AllowAdditionalPropertiesByDefault = true
	return config
}
