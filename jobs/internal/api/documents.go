package api

import (
	"context"
	"mime"
	"net/http"
	"path"

	"github.com/danielgtaylor/huma/v2"

	"rakhunok/billing"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/notify/papers"
)

// WholeDocument is all that a document prints, with its files.
type WholeDocument struct {
	billing.Summary
	billing.Standing
	billing.Content
	Files []string `json:"files" doc:"Their names, for the route of a file."`
}

// Numbered names a document.
type Numbered struct {
	Number billing.Number `path:"number" doc:"Such as 2025-000015."`
}

type namedFile struct {
	Numbered
	Name string `path:"name"`
}

type download struct {
	ContentType string `header:"Content-Type"`
	Disposition string `header:"Content-Disposition"`
	Body        []byte
}

var binary = map[string]*huma.MediaType{"application/octet-stream": {Schema: &huma.Schema{Type: huma.TypeString, Format: "binary"}}}

func (s *server) addDocuments() {
	route(s, huma.Operation{OperationID: "get-document", Path: "documents/{number}", Summary: "A document with its lines and the names of its files"}, readDocument)
	register(s, huma.Operation{
		OperationID: "get-document-file", Path: "documents/{number}/files/{name}", Summary: "A PDF or a workbook. That of a cancelled document is marked as such",
		Responses: map[string]*huma.Response{"200": {Description: "The file", Content: binary}},
	}, readFile)
}

func readDocument(ctx context.Context, c caller, asked *Numbered) (WholeDocument, error) {
	doc, err := documents.ReadDocument(ctx, c.Env, asked.Number)
	if err != nil {
		return WholeDocument{}, orNotFound(err)
	}
	standings, err := receivables.ReadStandings(ctx, c.Env, doc.Summary)
	whole := WholeDocument{Summary: doc.Summary, Standing: standings[doc.Number], Content: doc.Content}
	for _, part := range papers.PartsOf(doc) {
		whole.Files = append(whole.Files, papers.NameOf(doc.Number, part))
	}
	return whole, err
}

func readFile(ctx context.Context, c caller, asked *namedFile) (*download, error) {
	doc, err := documents.ReadDocument(ctx, c.Env, asked.Number)
	if err != nil {
		return nil, orNotFound(err)
	}
	file, err := c.Printer.Download(ctx, c.Env, doc.Summary, asked.Name)
	if err == nil && file.Name == "" {
		err = newProblem(http.StatusNotFound, "no-file", "the document has no such file; its own route lists them")
	}
	return &download{papers.MediaType(path.Ext(file.Name)), mime.FormatMediaType("attachment", map[string]string{"filename": file.Name}), file.Bytes()}, err
}
