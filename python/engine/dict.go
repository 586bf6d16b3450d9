package main

import (
	"errors"
	"fmt"

	"github.com/datdict/datdict/loader"
)

var errChanged = errors.New("the file holds another dictionary than the one that was opened; call datdict.open again")

// open takes a path; and whether to verify, the size limit, and the checksum to expect or -1.
func open(c *call, _ *reply) error {
	path, n := c.text().clone(), c.allNumbers()
	d, err := loader.Options{Verify: n[0] != 0, MaxSize: int64(n[1]), Expand: loader.ExpandWhenDue}.Open(path)
	if err != nil {
		return err
	}
	h := &handle{dict: d, info: d.Info()}
	if want := n[2]; want >= 0 && want != int(h.info.Checksum) {
		return errors.Join(fmt.Errorf("%s: %w", path, errChanged), d.Close())
	}
	c.hold(h)
	return nil
}

func verify(c *call, _ *reply) error { return c.target().dict.Verify() }

func length(c *call, r *reply) error {
	r.number(int64(c.target().dict.Len()))
	return nil
}

func checksum(c *call, r *reply) error {
	r.number(int64(c.target().info.Checksum))
	return nil
}

// meta gives pairs of a key and its value.
func meta(c *call, r *reply) error {
	r.open()
	for key, value := range c.target().info.Meta {
		r.open()
		r.str(key)
		r.str(value)
		r.close()
	}
	r.close()
	return nil
}
