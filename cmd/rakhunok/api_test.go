package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
)

// The client is a module of its own, so that its generator is no dependency of the product.
func TestAClientGeneratedFromTheDescriptionTakesAMonthThrough(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-03")))
	i.run("accounts", "add", "crm", "--role", "clerk")
	token := decode[people.Token](t, i.run("accounts", "token", "crm", "--label", "сайт", "--json"))
	i.write("contracts.csv", fmt.Sprintf("contract,offer,name,edrpou,start,end,fixed_price\n1,fixed-price,ТОВ 1,%s,2025-03-01,2025-03-31,4313.77\n", sample.TaxCode(1)))
	i.write("points.csv", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,1,B,zrazok,2\n", sample.EIC(1)))
	i.write("meters.csv", fmt.Sprintf("eic,month,kwh\n%s,2025-03,1000\n", sample.EIC(1)))
	i.write("payments.csv", fmt.Sprintf("date,amount,edrpou,purpose\n2025-04-15,1000,%s,за світло\n", sample.TaxCode(1)))
	s := i.serve("--no-jobs")
	fetchDescription := func() string {
		return s.get(s.operator+"/api/v1/openapi.json", "Authorization", "Bearer "+token.Secret)
	}
	answer, client := fetchDescription(), t.TempDir()
	description := i.write("openapi.json", answer[strings.Index(answer, "{"):])

	NoError(t, os.CopyFS(client, os.DirFS("testdata/client")))
	goInClient := func(args ...string) string {
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir, command.Env = client, append(os.Environ(), "RAKHUNOK_DATABASE_URL=")
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("go %s: %v\n%s", args[0], err, out)
		}
		return string(out)
	}
	goInClient("tool", "oapi-codegen", "-generate", "types,client", "-package", "main", "-o", "client.go", description)
	Contains(t, goInClient("run", ".", s.operator, token.Secret, i.dir, binary, "--dir", i.dir, "run", "settle", "--date", "2025-04-12"),
		"too early: file-refused\ncontracts: true 1\npoints: true 1\nmeters: true 1\ncontract: ТОВ 1\ninvoice: 6000.00 application/pdf %PDF\n"+
			"line: 2025-000001/1 1000.000 5000.00 1000.00\npayment: 1\nchanged: 5000.00\nundone: 1\nowed: 6000.00 6000.00\nheld: 0 0\n")

	Contains(t, i.run("accounts", "revoke", "1"), "is revoked")
	Contains(t, i.run("accounts", "tokens"), "crm", "сайт")
	Contains(t, fetchDescription(), "401 Unauthorized", "Www-Authenticate: Bearer")
	Contains(t, i.run("audit"), "add token", "crm  ", "undo import", "revoke token")
}
