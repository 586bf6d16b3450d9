package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/datdict/datdict/loader"
)

func TestConditionsAndMetadata(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/inherit",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", os.Getenv("GORACE"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"refused": refused,
			"needs":   comparing(spellConditions),
			"says":    comparing(func(_ *testscript.TestScript, d *loader.Dict) string { return fmt.Sprint(d.Info().Meta) }),
		},
	})
}

// comparing returns a command that takes a dictionary, and what describe should make of it.
func comparing(describe func(*testscript.TestScript, *loader.Dict) string) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, _ bool, args []string) {
		d, err := loader.Options{Verify: true}.Open(ts.MkAbs(args[0]))
		ts.Check(err)
		defer func() { ts.Check(d.Close()) }()
		if got := describe(ts, d); got != args[1] {
			ts.Fatalf("got %s", got)
		}
	}
}

func spellConditions(ts *testscript.TestScript, d *loader.Dict) string {
	var words []string
	for e, err := range d.Complete("") {
		ts.Check(err)
		condition, err := d.Condition(e.ID)
		ts.Check(err)
		words = append(words, fmt.Sprint(e.Word, ":", condition))
	}
	return strings.Join(words, " ")
}
