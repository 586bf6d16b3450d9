package webfs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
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

	offset   int64     // of the next byte to give
	size     int64     // of the whole content, or unknown
	version  validator // of the bytes that were given
	unpacked bool      // package http has undone a Content-Encoding, so offset is not the server's

	body   io.ReadCloser // nil between two requests
	skip   int64         // how much of body was given before
	end    int64         // the offset at which body ends if it is a range, or else unknown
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

// try reads once. It returns io.EOF only at the end of the content, and not at that of a range.
func (d *download) try(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if n, err = d.readBody(p); err != io.EOF { //nolint:errorlint // an error that wraps EOF is a lost connection
			break
		}
		switch reached := d.offset + int64(n); {
		case reached == d.size, d.size == unknown && d.end == unknown:
		case reached == d.end:
			err = d.Close() // the next read asks for the rest
		default:
			err = io.ErrUnexpectedEOF
		}
	}
	return n, err
}

// readBody reads from the current response, after a request if there is none.
func (d *download) readBody(p []byte) (n int, err error) {
	if d.body == nil {
		if err := d.request(); err != nil {
			return 0, err
		}
	}
	for {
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
	if d.offset > 0 && d.version == (validator{}) {
		return retry.Unrecoverable(fmt.Errorf("the download broke off after %d bytes, and cannot go on without a strong ETag or Last-Modified from the server; search a copy", d.offset))
	}
	ctx, cancel := context.WithCancel(d.ctx)
	d.cancel = cancel
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, d.url, nil)
	if err != nil {
		return retry.Unrecoverable(err)
	}
	if d.offset > 0 && !d.unpacked {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", d.offset))
		request.Header.Set("If-Range", d.version.value)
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

var errChanged = retry.Unrecoverable(errors.New("the file changed while it was downloaded; search a copy that stays as it is"))

// accept checks that a response goes on with the content.
func (d *download) accept(r *http.Response) error {
	refusal := fmt.Errorf("the server answered %s", r.Status)
	first, end, size := contentRange(r.Header)
	switch code := r.StatusCode; {
	case code == http.StatusOK:
		first, end, size = 0, unknown, r.ContentLength
	case code == http.StatusPartialContent && d.offset > 0 && first <= d.offset && d.offset < end:
	case code == http.StatusRequestedRangeNotSatisfiable && d.offset > 0 && size == d.offset:
		_ = d.Close() // all has been given, and this body only says so
		d.body, first, end = http.NoBody, size, size
	case code >= http.StatusInternalServerError, code == http.StatusTooManyRequests, code == http.StatusRequestTimeout:
		return refusal
	default:
		return retry.Unrecoverable(refusal)
	}
	switch {
	case d.offset == 0:
		d.version, d.unpacked, d.size = strongValidator(r.Header), r.Uncompressed, size
	case !d.version.holdsFor(r), r.Uncompressed != d.unpacked, size != d.size && size != unknown && d.size != unknown:
		return errChanged
	}
	d.size, d.skip, d.end = max(d.size, size), d.offset-first, end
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
