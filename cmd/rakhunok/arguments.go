package main

import (
	"fmt"
	"reflect"

	"github.com/alecthomas/kong"
)

// keepBytes takes a text argument as it is. kong's own way goes through JSON, which spoils a path that is not UTF-8.
func keepBytes(ctx *kong.DecodeContext, target reflect.Value) error {
	token, err := ctx.Scan.PopValue("string")
	if err == nil {
		target.SetString(fmt.Sprint(token.Value))
	}
	return err
}
