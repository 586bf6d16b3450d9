package webfs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/avast/retry-go/v4"
)

// tries is how many requests in a row may bring no new byte.
const tries = 5

// Tests lower these.
var (
	// patience is how long a server may be silent.
	patience = 30 * time.Second
	// firstPause comes before the second try, and doubles with each.
	firstPause = 500 * time.Millisecond
)

// download reads a URL. After a failure it asks again, and goes on where it was if the
// server shows that the content is the same.
type download struct {
	ctx context.Context
	url string

	offset   int64  // of the next byte to give
	version  string // the ETag, or else Last-Modified, of the bytes that were given
	unpacked bool   // package http has undone a Content-Encoding, so offset is not the server's

	body   io.ReadCloser // nil between two requests
	skip   int64         // how much of body was given before
	cancel func()        // ends the request
}

func (d *download) Read(p []byte) (n int, err error) {
	ended := false
	err = retry.Do(func() (err error) {
		n, err = d.try(p)
		d.offset += int64(n)
		if ended = err == io.EOF; ended || err == nil { //nolint:errorlint // an error that wraps EOF is a lost connection
			return nil
		}
		_ = d.Close()
		if n > 0 {
			return nil
		}
		return err
	}, retry.Context(d.ctx), retry.Attempts(tries), retry.Delay(firstPause), retry.MaxJitter(firstPause), retry.LastErrorOnly(true))
	if ended {
		return n, io.EOF
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) { // no reader may take it for the end
		err = fmt.Errorf("the server hung up after %d bytes", d.offset)
	}
	return n, err
}

// try reads once, after a request if it needs one.
func (d *download) try(p []byte) (n int, err error) {
	if d.body == nil {
		if err := d.request(); err != nil {
			return 0, err
		}
	}
	for len(p) > 0 {
		size := int64(len(p))
		if d.skip > 0 {
			size = min(size, d.skip)
		}
		err = d.wait(func() error {
			n, err = d.body.Read(p[:size])
			return err
		})
		if d.skip == 0 {
			return n, err
		}
		if d.skip -= int64(n); errors.Is(err, io.EOF) && d.skip > 0 {
			return 0, io.ErrUnexpectedEOF
		} else if err != nil {
			return 0, err
		}
	}
	return 0, nil
}

// wait runs a step that waits for the server, and ends the request if that takes too long.
// The time that the caller spends between two reads does not count.
func (d *download) wait(step func() error) error {
	timer := time.AfterFunc(patience, d.cancel)
	err := step()
	if !timer.Stop() {
		return fmt.Errorf("the server sent nothing for %v", patience)
	}
	return err
}

func (d *download) request() error {
	if d.offset > 0 && d.version == "" {
		return retry.Unrecoverable(fmt.Errorf("the download broke off after %d bytes, and cannot go on without an ETag or Last-Modified from the server", d.offset))
	}
	ctx, cancel := context.WithCancel(d.ctx)
	d.cancel = cancel
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, d.url, nil)
	if err != nil {
		return retry.Unrecoverable(err)
	}
	if d.offset > 0 && !d.unpacked {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", d.offset))
	}
	return d.wait(func() error {
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			return err
		}
		d.body = response.Body
		return d.accept(response)
	})
}

// accept checks that a response holds the rest of the content.
func (d *download) accept(r *http.Response) error {
	refusal := fmt.Errorf("the server answered %s", r.Status)
	switch code := r.StatusCode; {
	case code == http.StatusOK:
		d.skip = d.offset
	case code == http.StatusPartialContent && d.offset > 0 && strings.HasPrefix(r.Header.Get("Content-Range"), fmt.Sprintf("bytes %d-", d.offset)):
		d.skip = 0
	case code >= http.StatusInternalServerError, code == http.StatusTooManyRequests, code == http.StatusRequestTimeout:
		return refusal
	default:
		return retry.Unrecoverable(refusal)
	}
	version := cmp.Or(r.Header.Get("ETag"), r.Header.Get("Last-Modified"))
	if d.offset > 0 && (version != d.version || r.Uncompressed != d.unpacked) {
		return retry.Unrecoverable(errors.New("the file changed while it was downloaded; search a copy that stays as it is"))
	}
	d.version, d.unpacked = version, r.Uncompressed
	return nil
}

// Close ends the current request.
func (d *download) Close() error {
	if d.cancel != nil {
		d.cancel()
	}
	if d.body != nil {
		_ = d.body.Close() // nothing was written
		d.body = nil
	}
	return nil
}
