package isolation

import (
	"net"
	"strings"
	"testing"
)

func TestOnlyLoopbackMayBeUp(t *testing.T) {
	interfaces := []net.Interface{{Name: "lo", Flags: net.FlagUp | net.FlagLoopback}, {Name: "sit0"}}
	if err := check(interfaces); err != nil {
		t.Error(err)
	}
	if err := check(append(interfaces, net.Interface{Name: "eth0", Flags: net.FlagUp})); err == nil || !strings.Contains(err.Error(), "eth0") {
		t.Errorf("got %v, want an error that names eth0", err)
	}
}
