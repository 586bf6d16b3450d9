package loader_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// refuseListed answers 403 to the clients that a list of networks covers. Behind a proxy,
// RemoteAddr is the proxy's: take the address from a header that only the proxy can set.
func refuseListed(list *loader.Reloader, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		listed := false
		client, err := netip.ParseAddrPort(r.RemoteAddr)
		if err == nil {
			err = list.Use(func(d *loader.Dict) (err error) {
				_, listed, err = d.LookupAddr(client.Addr())
				return err
			})
		}
		switch {
		case err != nil:
			http.Error(w, "cannot check the address", http.StatusServiceUnavailable)
		case listed:
			http.Error(w, "this address is blocked", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// publishNetworks does what datc --keys ip does: it replaces the file in one step.
func publishNetworks(path string, networks ...string) {
	b, err := builder.New(context.Background(), path, builder.Options{Keys: builder.Addresses, Compress: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, network := range networks {
		err = errors.Join(err, b.Add(builder.Entry{Word: network}))
	}
	if err == nil {
		_, err = b.Finish()
	}
	if err := errors.Join(err, b.Close()); err != nil {
		log.Fatal(err)
	}
}

// This refuses the clients on a blocklist, which changes while the server runs.
func ExampleReloader_middleware() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	// A compressed file is held in memory, so even Windows lets it be replaced.
	path := filepath.Join(dir, "blocked.dat.zst")
	publishNetworks(path, "192.0.2.0/24", "2001:db8::/32")

	list, err := loader.NewReloader(path, loader.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = list.Close() }()

	handler := refuseListed(list, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusOK)
	}))
	visit := func(client string) {
		request, response := httptest.NewRequestWithContext(context.Background(), http.MethodGet, "/", nil), httptest.NewRecorder()
		request.RemoteAddr = client
		handler.ServeHTTP(response, request)
		fmt.Println(client, response.Code)
	}
	visit("192.0.2.7:50000")
	visit("[2001:db8::1]:50000")
	visit("198.51.100.9:50000")

	publishNetworks(path, "198.51.100.0-198.51.100.20")
	if err := list.Reload(); err != nil { // or leave it to list.Watch
		log.Fatal(err)
	}
	visit("192.0.2.7:50000")
	visit("198.51.100.9:50000")
	// Output:
	// 192.0.2.7:50000 403
	// [2001:db8::1]:50000 403
	// 198.51.100.9:50000 200
	// 192.0.2.7:50000 200
	// 198.51.100.9:50000 403
}
