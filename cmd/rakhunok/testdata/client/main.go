// This program takes a month through the HTTP interface. Its client is generated from the daemon's description, beside this file.
//
//	client ADDRESS TOKEN FOLDER SETTLE...
//
// FOLDER has a CSV file for each kind of import, and SETTLE is the command that settles the month.
package main

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx, month := context.Background(), "2025-03"
	client := must(NewClientWithResponses(os.Args[1], WithRequestEditorFn(func(_ context.Context, r *http.Request) error {
		r.Header.Set("Authorization", "Bearer "+os.Args[2])
		return nil
	})))
	send := func(kind, name string, isDryRun bool) *ImportFileResponse {
		file := must(os.Open(filepath.Join(os.Args[3], name)))
		return must(client.ImportFileWithBodyWithResponse(ctx, kind, &ImportFileParams{Name: name, DryRun: &isDryRun}, "application/octet-stream", file))
	}
	fmt.Println("too early:", send("points", "points.csv", false).ApplicationproblemJSONDefault.Code)
	for _, kind := range []string{"contracts", "points", "meters"} {
		fmt.Println(kind+":", send(kind, kind+".csv", true).JSON200.DryRun, send(kind, kind+".csv", false).JSON200.New)
	}
	must(exec.Command(os.Args[4], os.Args[5:]...).Output())

	fmt.Println("contract:", must(client.ListContractsWithResponse(ctx, nil)).JSON200.Items[0].Consumer.Name)
	documents := must(client.ListDocumentsWithResponse(ctx, &ListDocumentsParams{Month: &month, Since: new("start")})).JSON200
	invoice := must(client.GetDocumentWithResponse(ctx, documents.Items[0].Number)).JSON200
	file := must(client.GetDocumentFileWithResponse(ctx, invoice.Number, (*invoice.Files)[0]))
	fmt.Println("invoice:", invoice.Total, file.HTTPResponse.Header.Get("Content-Type"), string(file.Body[:4]))
	line := must(client.ListActLinesWithResponse(ctx, &ListActLinesParams{Month: month})).JSON200.Items[0]
	fmt.Println("line:", line.Key, line.Kwh, line.Net, line.Vat)

	statement := send("payments", "payments.csv", false).JSON200
	fmt.Println("payment:", (*must(client.ListPaymentsWithResponse(ctx, nil)).JSON200.Items[0].Allocations)[0].Contract)
	fmt.Println("changed:", must(client.ListDocumentsWithResponse(ctx, &ListDocumentsParams{Month: &month, Since: documents.Mark})).JSON200.Items[0].Unpaid)
	fmt.Println("undone:", must(client.UndoImportWithResponse(ctx, *statement.Id, &UndoImportParams{Reason: "another firm's"})).JSON200.TakenBack)
	fmt.Println("owed:", must(client.ListOpenItemsWithResponse(ctx, nil)).JSON200.Items[0].Unpaid, must(client.ListBalancesWithResponse(ctx, nil)).JSON200.Items[0].Energy)
	fmt.Println("held:", len(must(client.ListHoldsWithResponse(ctx, nil)).JSON200.Items), must(client.GetStatusWithResponse(ctx)).JSON200.Holds)
}
