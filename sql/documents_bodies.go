package sql

import (
	"encoding/json"
	"fmt"
	"runtime"
	"slices"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/sync/errgroup"

	"rakhunok/billing"
)

// A document's body is JSON. The documents of a large batch differ in little but their figures, so
// there each body is a zstd frame over a raw dictionary of a few of them, kept in kept_texts.
const (
	fewestToCompress = 20
	mostSamples      = 8
	dictionaryID     = 1
)

type body struct {
	Content *billing.Content `json:"content"`
	Basis   *billing.Basis   `json:"basis"`
}

// Body is a document's content and basis, written out ahead of its issue. Its zero value is one still to be written.
type Body struct{ json []byte }

// BodyOf writes out a document whose content and basis will not change any more.
func BodyOf(doc *billing.Document) (Body, error) {
	text, err := json.Marshal(body{&doc.Content, &doc.Basis})
	return Body{text}, err
}

// packBodies returns the documents' bodies as their rows hold them, and their dictionary or "".
func packBodies(docs []billing.Document, written []Body) (bodies [][]byte, dictionary string, err error) {
	bodies = make([][]byte, len(docs))
	err = onAllCores(len(docs), func(i int) (err error) {
		own := written[i]
		if own.json == nil || docs[i].Replaces != (billing.Number{}) { // what it replaces is only now certain
			own, err = BodyOf(&docs[i])
		}
		bodies[i] = own.json
		return err
	})
	if err != nil || len(docs) < fewestToCompress {
		return bodies, "", err
	}
	var sampled []billing.OfferName
	for i, doc := range docs {
		if len(sampled) < mostSamples && !slices.Contains(sampled, doc.Basis.Terms.Offer) {
			sampled, dictionary = append(sampled, doc.Basis.Terms.Offer), dictionary+string(bodies[i])
		}
	}
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderDictRaw(dictionaryID, []byte(dictionary)),
		zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<16), zstd.WithLowerEncoderMem(true))
	if err != nil {
		return nil, "", err
	}
	return bodies, dictionary, onAllCores(len(docs), func(i int) error {
		bodies[i] = encoder.EncodeAll(bodies[i], nil)
		return nil
	})
}

// storedBody is a document whose body is still as its row holds it.
type storedBody struct {
	doc        *billing.Document
	body       []byte
	dictionary string
}

func unpackBodies(all []storedBody) error {
	decoders := map[string]*zstd.Decoder{"": nil}
	for _, s := range all {
		if _, made := decoders[s.dictionary]; !made {
			decoder, err := zstd.NewReader(nil, zstd.WithDecoderDictRaw(dictionaryID, []byte(s.dictionary)))
			if err != nil {
				return err
			}
			defer decoder.Close()
			decoders[s.dictionary] = decoder
		}
	}
	return onAllCores(len(all), func(i int) (err error) {
		s := all[i]
		if decoder := decoders[s.dictionary]; decoder != nil {
			s.body, err = decoder.DecodeAll(s.body, nil)
		}
		if err == nil {
			err = json.Unmarshal(s.body, &body{&s.doc.Content, &s.doc.Basis})
		}
		if err != nil {
			return fmt.Errorf("the stored document %s is damaged (%w); restore a backup", s.doc.Number, err)
		}
		return nil
	})
}

// onAllCores calls work for 0 to count-1, each core taking an equal share.
func onAllCores(count int, work func(i int) error) error {
	var group errgroup.Group
	cores := runtime.GOMAXPROCS(0)
	for core := range min(count, cores) {
		group.Go(func() (err error) {
			for i := core; i < count && err == nil; i += cores {
				err = work(i)
			}
			return err
		})
	}
	return group.Wait()
}
