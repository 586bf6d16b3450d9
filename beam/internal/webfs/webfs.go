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

func (web) OpenRead(ctx context.Context, url string) (io.ReadCloser, error) {
	response, err := get(ctx, url)
	if err != nil {
		return nil, err
	}
	return response.Body, nil
}

// Size is 0 if the server does not tell. It asks by GET, because a signed URL allows
// only one method.
func (web) Size(ctx context.Context, url string) (int64, error) {
	response, err := get(ctx, url)
	if err != nil {
		return 0, err
	}
	return max(response.ContentLength, 0), response.Body.Close()
}

func (web) OpenWrite(_ context.Context, url string) (io.WriteCloser, error) {
	return nil, fmt.Errorf("%s can only be read; write to a path or a bucket", url)
}

func get(ctx context.Context, url string) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		_ = response.Body.Close() // the status is the error
		return nil, fmt.Errorf("the server answered %s", response.Status)
	}
	return response, nil
}
