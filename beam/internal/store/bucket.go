package store

import (
	"context"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// splitBucket cuts a gs:// or s3:// URL before its key.
func splitBucket(name string) (bucket, key string, ok bool) {
	if !strings.HasPrefix(name, "gs://") && !strings.HasPrefix(name, "s3://") {
		return "", "", false
	}
	_, key, _ = strings.Cut(name[len("s3://"):], "/")
	return strings.TrimSuffix(name, key), key, true
}

// spell returns the name by which Beam's file systems know a file. They list a bucket's
// keys as they are, but parse what they are given as a URL, in which '%', '#' and '?'
// mean something else.
func spell(name string) string {
	bucket, key, ok := splitBucket(name)
	if !ok {
		return Path(name)
	}
	return bucket + strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(key))
}

// spellSource is spell for a file that is to be renamed. S3 wants its key escaped in a
// header, where Beam puts it as it has parsed it.
func spellSource(name string) string {
	if strings.HasPrefix(name, "s3://") {
		name = spell(name)
	}
	return spell(name)
}

// globPart matches one wildcard of a glob, or one character with any backslash before it.
var globPart = regexp.MustCompile(`(?s)\*\*/?|\[[!^]?.[^]]*]|\\?.`)

// listBucket lists the keys that match a glob. Beam asks the server for those that start
// with all that precedes the first '*', even if that holds other wildcards. So Beam gets a
// wider glob, of stars alone, and the real one is applied here.
func listBucket(ctx context.Context, fs filesystem.Interface, bucket, glob string) ([]string, error) {
	wider, exact := bucket, regexp.QuoteMeta(bucket)
	for _, part := range globPart.FindAllString(glob, -1) {
		stars, expression := translate(part, strings.HasPrefix(bucket, "gs://"))
		wider, exact = wider+stars, exact+expression
	}
	pattern, err := regexp.Compile("(?s)^" + exact + "$")
	if err != nil {
		return nil, err
	}
	names, err := fs.List(ctx, spell(wider))
	return slices.DeleteFunc(names, func(name string) bool {
		return !pattern.MatchString(name) || strings.HasSuffix(name, "/") // that stands for a folder
	}), err
}

// translate returns a part of a glob as a glob of stars that matches at least as much, and
// as a regular expression. If deep is set, "**" matches slashes too.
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
	case strings.HasPrefix(part, "[!"):
		return "*", "[^" + part[2:]
	case part[0] == '[' && part != "[":
		return "*", part
	}
	if part != `\` {
		part = strings.TrimPrefix(part, `\`)
	}
	if strings.ContainsAny(part, Wildcards+`\`) {
		return "*", regexp.QuoteMeta(part)
	}
	return part, regexp.QuoteMeta(part)
}
