package documents

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
)

// Step returns the letter that a step of a disconnection is. all must have the steps that it follows.
func (printer *Printer) Step(step collection.Step, all collection.Steps) (papers.File, error) {
	renderer, err := printer.renderer()
	if err != nil {
		return papers.File{}, err
	}
	return renderer.Step(step, all)
}

// Addendum returns an addendum's paper.
func (printer *Printer) Addendum(a addenda.Addendum) (papers.File, error) {
	renderer, err := printer.renderer()
	if err != nil {
		return papers.File{}, err
	}
	return renderer.Addendum(a)
}

// Claim returns a claim's letter with its calculation.
func (printer *Printer) Claim(c collection.Claim) (papers.File, error) {
	renderer, err := printer.renderer()
	if err != nil {
		return papers.File{}, err
	}
	return renderer.Claim(c)
}

// WithSignatures returns all the files of some documents, and the signed copies that have come back.
func (printer *Printer) WithSignatures(ctx context.Context, env *work.Env, numbers []billing.Number) (files []papers.File, err error) {
	all, err := printer.Render(ctx, env, numbers)
	if err == nil {
		err = addSignedArchives(ctx, env, all, numbers)
	}
	for _, number := range numbers {
		own, fault := all.Of(number)
		files, err = append(files, own...), cmp.Or(err, fault)
	}
	return files, err
}
