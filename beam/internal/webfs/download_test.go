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

// inPieces answers a request for a range with at most three bytes. It gives the whole size as
// total, and ends with the status that says that nothing is left.
func inPieces(total string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		first := 0
		if _, err := fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-", &first); err != nil || first == len(content) {
			ranged(w, r)
			return
		}
		end := min(first+3, len(content))
		w.Header().Set("Content-Range", fmt.Sprintf("bytes %d-%d/%s", first, end-1, total))
		w.WriteHeader(http.StatusPartialContent)
		_, _ = io.WriteString(w, content[first:end])
	}
}

// unsized sends the content's start without its length, and hangs up.
func unsized(size int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, content[:size])
		w.(http.Flusher).Flush()
		panic(http.ErrAbortHandler)
	}
}

// dated gives no ETag, and says that the content was written so long ago.
func dated(age time.Duration, answer http.HandlerFunc) http.HandlerFunc {
	return tagged("", func(w http.ResponseWriter, r *http.Request) {
		now := time.Unix(1e9, 0).UTC()
		w.Header().Set("Date", now.Format(http.TimeFormat))
		w.Header().Set("Last-Modified", now.Add(-age).Format(http.TimeFormat))
		answer(w, r)
	})
}

func TestResuming(t *testing.T) {
	whole, size := upTo(len(content)), fmt.Sprint(len(content))
	shorter := func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, content[:9]) }
	for name, c := range map[string]struct {
		first, then http.HandlerFunc
		want        string // in the error
	}{
		"pieces":                    {upTo(2), inPieces(size), ""},
		"pieces tell the size":      {unsized(2), inPieces(size), ""},
		"the start tells the size":  {upTo(2), inPieces("*"), ""},
		"nothing tells the size":    {unsized(2), inPieces("*"), ""},
		"cut after the last byte":   {unsized(len(content)), ranged, ""},
		"pieces of another size":    {upTo(2), inPieces("8"), "changed while"},
		"all again, but shorter":    {upTo(2), shorter, "changed while"},
		"a weak tag":                {tagged(`W/"1"`, upTo(2)), tagged(`W/"1"`, whole), "broke off after 2 bytes"},
		"an old date":               {dated(time.Hour, upTo(2)), dated(time.Hour, inPieces(size)), ""},
		"a date that moves":         {dated(time.Hour, upTo(2)), dated(time.Minute, whole), "changed while"},
		"a date within this second": {dated(0, upTo(2)), dated(0, whole), "broke off after 2 bytes"},
	} {
		text, _, err := fetch(t, c.first, c.then)
		if c.want == "" && (err != nil || text != content) || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %q, %v; want the error %q", name, text, err, c.want)
		}
	}
}
