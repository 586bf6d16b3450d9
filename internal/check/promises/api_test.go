package promises

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/datdict/datdict/"

var (
	record = flag.Bool("record", false, "add new exported names to the files in api/")
	beam   = flag.Bool("beam", false, "check the API of the Beam module too, which compiles all of Beam")
)

func needGoCommand(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("needs the go command")
	}
}

func TestAPI(t *testing.T) {
	needGoCommand(t)
	checkAPI(t, ".", "api/v1.txt", "builder", "format", "loader", "patch", "wordlist")
}

func TestBeamAPI(t *testing.T) {
	if !*beam {
		t.Skip("needs -beam")
	}
	checkAPI(t, "beam", "api/beam.txt", "beam")
}

// checkAPI compares some packages of the module in a folder with their record. Every line that
// was ever recorded must still be true, and nothing is exported without being recorded.
func checkAPI(t *testing.T, folder, recordFile string, packages ...string) {
	const root = "../../.."
	load := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		list := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path)
		list.Dir, list.Stderr = filepath.Join(root, folder), os.Stderr
		file, err := list.Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	var current []string
	for _, name := range packages {
		pkg, err := load.Import(module + name)
		if err != nil {
			t.Fatal(err)
		}
		current = append(current, describe(pkg)...)
	}
	slices.Sort(current)

	recordFile = filepath.Join(root, recordFile)
	data, err := os.ReadFile(recordFile)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	for _, line := range recorded {
		if !slices.Contains(current, line) {
			t.Errorf("incompatible change; this no longer holds: %s", line)
		}
	}
	if *record && !t.Failed() {
		if err := os.WriteFile(recordFile, []byte(strings.Join(current, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range current {
		if !slices.Contains(recorded, line) {
			t.Errorf("not recorded; if it is to stay for good, run this test with -record: %s", line)
		}
	}
}

// describe returns a line for each thing that a program could rely on.
func describe(pkg *types.Package) (lines []string) {
	add := func(layout string, args ...any) { lines = append(lines, pkg.Name()+": "+fmt.Sprintf(layout, args...)) }
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		switch object := object.(type) {
		case *types.Const:
			if name == "Major" || name == "Minor" { // these grow
				add("const %s %s", name, show(object.Type()))
			} else {
				add("const %s %s = %s", name, show(object.Type()), object.Val().ExactString())
			}
		case *types.TypeName:
			describeType(object, add)
		default:
			add("%s %s", name, show(object.Type()))
		}
	}
	return lines
}

func describeType(name *types.TypeName, add func(string, ...any)) {
	if fields, isStruct := name.Type().Underlying().(*types.Struct); isStruct {
		add("type %s struct", name.Name())
		for field := range fields.Fields() {
			if field.Embedded() && field.Exported() {
				add("%s embeds %s", name.Name(), show(field.Type()))
			} else if field.Exported() {
				add("%s.%s %s", name.Name(), field.Name(), show(field.Type()))
			}
		}
	} else {
		add("type %s %s", name.Name(), show(name.Type().Underlying()))
	}
	if types.Comparable(name.Type()) {
		add("%s is comparable", name.Name())
	}
	for method := range name.Type().(*types.Named).Methods() {
		if method.Exported() {
			add("(%s).%s %s", show(method.Signature().Recv().Type()), method.Name(), show(method.Type()))
		}
	}
}

// show spells a type without the names of a function's parameters, which may change.
func show(t types.Type) string {
	if f, isFunc := t.(*types.Signature); isFunc {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var vars []*types.Var
			for v := range tuple.Variables() {
				vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(vars...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

// A program that embeds the loader should not pay for the commands or the builder.
func TestLoaderDependencies(t *testing.T) {
	needGoCommand(t)
	out, err := exec.Command("go", "list", "-deps", module+"loader").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, unwanted := range []string{module + "builder", "urfave", "x/term", "x/text/encoding"} {
		if strings.Contains(string(out), unwanted) {
			t.Errorf("the loader depends on %s", unwanted)
		}
	}
}

// Imports only go down: see docs/design.md.
func TestInternalPackagesImportNothingAbove(t *testing.T) {
	needGoCommand(t)
	out, err := exec.Command("go", "list", "-deps", module+"internal/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, above := range []string{"builder", "loader", "patch", "wordlist"} {
		if slices.Contains(strings.Fields(string(out)), module+above) {
			t.Errorf("a package under internal imports %s", above)
		}
	}
}
