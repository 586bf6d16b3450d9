package store

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// No file system of Beam's reads a glob as a shell does. So each gets a wider glob that it does
// read, and the real one is applied here, as a regular expression.

// classItem is a named class, or one character, between a class's brackets.
const classItem = `\[:[a-z]+:]|\\.|[^]]`

var (
	// globPart matches one wildcard of a glob, or one character with any backslash before it.
	globPart = regexp.MustCompile(`(?s)\*\*/?|\[(?:[!^](?:]|` + classItem + `)|\[:[a-z]+:]|\\.|[^!^])(?:` + classItem + `)*]|\\?.`)
	// literal matches what a class of a regular expression would take amiss: a character after a
	// backslash, and a first one that is special once it is no longer the first.
	literal = regexp.MustCompile(`(?s)\\.|^[]-]`)
)

// listLocal lists the files that match a glob. Package filepath differs from a shell only
// between brackets, where it takes "!" for itself, for one.
func listLocal(ctx context.Context, fs filesystem.Interface, glob string) ([]string, error) {
	glob = filepath.ToSlash(glob) // on Windows, a backslash escapes nothing
	wider := globPart.ReplaceAllStringFunc(glob, func(part string) string {
		if part[0] == '[' {
			return "?"
		}
		return part
	})
	names, err := fs.List(ctx, filepath.FromSlash(wider))
	if wider == glob || err != nil {
		return names, err
	}
	clean := func(name string) string { return filepath.ToSlash(filepath.Clean(name)) }
	_, pattern, err := compile(clean(glob), false)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(names, func(name string) bool { return !pattern.MatchString(clean(name)) }), nil
}

// listBucket lists the keys that match a glob. Beam asks the server for those that start
// with all that precedes the first '*', even if that holds other wildcards.
func listBucket(ctx context.Context, fs filesystem.Interface, bucket, glob string) ([]string, error) {
	wider, pattern, err := compile(glob, strings.HasPrefix(bucket, "gs://"))
	if err != nil {
		return nil, err
	}
	names, err := fs.List(ctx, spell(bucket+wider))
	return slices.DeleteFunc(names, func(name string) bool {
		return !pattern.MatchString(strings.TrimPrefix(name, bucket)) || strings.HasSuffix(name, "/") // that stands for a folder
	}), err
}

// compile returns a glob of stars alone that matches at least as much as glob, and an
// expression that matches just as much. If deep is set, "**" matches slashes too.
func compile(glob string, deep bool) (wider string, _ *regexp.Regexp, err error) {
	exact := ""
	for _, part := range globPart.FindAllString(glob, -1) {
		stars, expression := translate(part, deep)
		wider, exact = wider+stars, exact+expression
	}
	pattern, err := regexp.Compile("(?s)^" + exact + "$")
	return wider, pattern, err
}

// translate is compile for one part of a glob.
func translate(part string, deep bool) (stars, expression string) {
	switch {
	case part == "**" && deep:
		return part, ".*"
	case part == "**/" && deep:
		return part, "(?:.*/)?"
	case part[0] == '*':
		return part, "[^/]*" + strings.TrimLeft(part, "*")
	case part == "?":
		return "*", "[^/]"
	case strings.HasPrefix(part, "[!"), strings.HasPrefix(part, "[^"):
		return "*", "[^/" + escapeClass(part[2:])
	case part[0] == '[' && part != "[":
		return "*", "[" + escapeClass(part[1:])
	}
	if part != `\` {
		part = strings.TrimPrefix(part, `\`)
	}
	if strings.ContainsAny(part, Wildcards+`\`) {
		return "*", regexp.QuoteMeta(part)
	}
	return part, regexp.QuoteMeta(part)
}

func escapeClass(items string) string {
	return literal.ReplaceAllStringFunc(items, func(item string) string {
		chars := []rune(item)
		return fmt.Sprintf(`\x{%x}`, chars[len(chars)-1])
	})
}
