package webfs

import (
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const content = "one\ntwo\nthree\n"

func init() { firstPause = time.Millisecond }

// fetch reads from a server that gives its answers in turn, and then repeats the last.
func fetch(t *testing.T, answers ...http.HandlerFunc) (text string, requests int, err error) {
	var count atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", `"1"`)
		answers[min(int(count.Add(1)), len(answers))-1](w, r)
	}))
	defer server.Close()
	body, err := web{}.OpenRead(t.Context(), server.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = body.Close() }()
	data, err := io.ReadAll(body)
	return string(data), int(count.Load()), err
}

func ranged(w http.ResponseWriter, r *http.Request) {
	http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
}

func packed(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Encoding", "gzip")
	gz := gzip.NewWriter(w)
	_, _ = io.WriteString(gz, content)
	_ = gz.Close()
}

// packedHalf sends some of what packed does.
func packedHalf(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Encoding", "gzip")
	gz := gzip.NewWriter(w)
	_, _ = io.WriteString(gz, content[:5])
	_ = gz.Flush()
}

// upTo announces the whole content, whatever range is asked for, and sends its start.
func upTo(size int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", fmt.Sprint(len(content)))
		_, _ = io.WriteString(w, content[:size])
		w.(http.Flusher).Flush()
	}
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

func tagged(tag string, answer http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", tag)
		answer(w, r)
	}
}

func TestCutAtEveryOffset(t *testing.T) {
	for size := range len(content) {
		for _, next := range []http.HandlerFunc{ranged, upTo(len(content))} {
			if text, _, err := fetch(t, upTo(size), next); text != content || err != nil {
				t.Errorf("cut once at %d: got %q, %v", size, text, err)
			}
		}
		if _, requests, err := fetch(t, upTo(size)); err == nil || !strings.Contains(err.Error(), "hung up") || requests > tries+1 {
			t.Errorf("always cut at %d: got %v after %d requests", size, err, requests)
		}
	}
}

func TestRetries(t *testing.T) {
	for _, c := range []struct {
		answers  []http.HandlerFunc
		requests int
		want     string // in the error
	}{
		{[]http.HandlerFunc{status(503), status(429), status(408), ranged}, 4, ""},
		{[]http.HandlerFunc{upTo(1), upTo(2), upTo(3), upTo(4), upTo(5), upTo(6), upTo(2), ranged}, 8, ""},
		{[]http.HandlerFunc{packedHalf, packed}, 2, ""},
		{[]http.HandlerFunc{status(500)}, tries, "answered 500"},
		{[]http.HandlerFunc{status(404)}, 1, "answered 404"},
		{[]http.HandlerFunc{upTo(3), tagged(`"2"`, ranged)}, 2, "changed while"},
		{[]http.HandlerFunc{tagged("", upTo(3)), ranged}, 1, "broke off after 3 bytes"},
	} {
		text, requests, err := fetch(t, c.answers...)
		if requests != c.requests || c.want == "" && (err != nil || text != content) || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %q, %v after %d requests; want the error %q after %d", text, err, requests, c.want, c.requests)
		}
	}
}

func TestSilentServer(t *testing.T) {
	defer func(d time.Duration) { patience = d }(patience)
	patience = 50 * time.Millisecond
	silent := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	for _, answer := range []http.HandlerFunc{silent, func(w http.ResponseWriter, r *http.Request) {
		upTo(3)(w, r)
		silent(w, r)
	}} {
		if _, _, err := fetch(t, answer); err == nil || !strings.Contains(err.Error(), "sent nothing") {
			t.Errorf("got %v", err)
		}
	}
}
