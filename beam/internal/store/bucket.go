package store

import (
	"net/url"
	"strings"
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
