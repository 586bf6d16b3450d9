// Package webfs gives Beam a file system that reads http:// and https:// URLs.
// Importing it registers both.
package webfs

import (
	"context"
	"fmt"
	"io"
	"net/http"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

func init() {
	for _, scheme := range []string{"http", "https"} {
		filesystem.Register(scheme, func(context.Context) filesystem.Interface { return web{} })
	}
}

type web struct{}

func (web) Close() error { return nil }

// List takes a glob for one URL, since a server has no list to match it with.
func (web) List(_ context.Context, url string) ([]string, error) { return []string{url}, nil }

// OpenRead leaves the first request to the first Read.
func (web) OpenRead(ctx context.Context, url string) (io.ReadCloser, error) {
	return &download{ctx: ctx, url: url, size: unknown}, nil
}

// Size only helps to share out work, so it is 0 if the server does not tell at once. A
// signed URL, for one, allows no method but GET.
func (web) Size(ctx context.Context, url string) (int64, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodHead, url, nil)
	if err != nil {
		return 0, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, nil
	}
	if response.StatusCode != http.StatusOK {
		return 0, response.Body.Close()
	}
	return max(response.ContentLength, 0), response.Body.Close()
}

func (web) OpenWrite(_ context.Context, url string) (io.WriteCloser, error) {
	return nil, fmt.Errorf("%s can only be read; write to a path or a bucket", url)
}
