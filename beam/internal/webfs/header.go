package webfs

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
)

// unknown is a size or an offset that the server has not told, as in package http.
const unknown = -1

// contentRange returns the offsets at which a response starts and ends, and the content's size.
func contentRange(h http.Header) (first, end, size int64) {
	part, whole, _ := strings.Cut(h.Get("Content-Range"), "/")
	size, err := strconv.ParseInt(whole, 10, 64)
	if err != nil || size < 0 {
		size = unknown
	}
	var last int64
	if _, err := fmt.Sscanf(part, "bytes %d-%d", &first, &last); err != nil || first < 0 {
		return unknown, unknown, size
	}
	return first, last + 1, size
}

// validator is a header that changes whenever a byte of the content does.
type validator struct{ name, value string }

// strongValidator returns the one that RFC 9110 lets a client join ranges by, or none. A weak
// ETag may stay while bytes change, and so may a date until its second is over.
func strongValidator(h http.Header) validator {
	tag := h.Get("ETag")
	if tag != "" && !strings.HasPrefix(tag, "W/") {
		return validator{"ETag", tag}
	}
	modified, modifiedErr := http.ParseTime(h.Get("Last-Modified"))
	sent, sentErr := http.ParseTime(h.Get("Date"))
	if tag == "" && modifiedErr == nil && sentErr == nil && sent.After(modified) {
		return validator{"Last-Modified", h.Get("Last-Modified")}
	}
	return validator{}
}

// holdsFor reports whether the answer to a request with If-Range is about the same content.
// A range must repeat the ETag but need not repeat the date, and a refusal need repeat neither.
func (v validator) holdsFor(r *http.Response) bool {
	mayOmit := r.StatusCode == http.StatusRequestedRangeNotSatisfiable || r.StatusCode == http.StatusPartialContent && v.name != "ETag"
	value := r.Header.Get(v.name)
	return value == v.value || value == "" && mayOmit
}
