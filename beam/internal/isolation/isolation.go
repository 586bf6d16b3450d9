// Package isolation tells whether other machines can reach this process. Beam's
// local runner, Prism, takes jobs from anyone on every interface, and has no option
// to do otherwise.
package isolation

import (
	"fmt"
	"net"
)

// Check returns an error unless loopback is the only network interface that is up.
func Check() error {
	interfaces, err := net.Interfaces()
	if err != nil {
		return fmt.Errorf("the network interfaces are unknown: %w", err)
	}
	return check(interfaces)
}

func check(interfaces []net.Interface) error {
	for _, i := range interfaces {
		if i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0 {
			return fmt.Errorf("other machines can reach this one through %s", i.Name)
		}
	}
	return nil
}
