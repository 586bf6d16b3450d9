//go:build linux || darwin

package loader_test

import (
	"testing"

	"github.com/datdict/datdict/internal/check/fence"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/loader"
)

func TestKernelsStayInsideTheText(t *testing.T) {
	room := fence.Room(t, 1)
	for seed := range len(alphabets) {
		w := newWorld(seed)
		p, text := newPair(t, w.opts, w.rows), w.rows[0].Word+w.word(200)
		for size := range 140 {
			want := p.matches(text[:size], loader.ScanOptions{})
			for _, edge := range [][]byte{room[:size], room[len(room)-size:]} {
				copy(edge, text)
				eachEngine(p.dict, func(engine string) {
					if id, _, err := p.dict.LookupBytes(edge); id != p.ref.Lookup(text[:size]) || err != nil {
						t.Fatalf("%s: Lookup gave %d, %v", engine, id, err)
					}
					equal(t, "Scan", collect(p.dict.Scan(edge, loader.ScanOptions{})), want, engine)
				})
			}
		}
	}
}

// A query reports a fault as corruption, so here the kernels run unguarded: a
// read outside the damaged file kills the test.
func TestKernelsStayInsideADamagedFile(t *testing.T) {
	all, w, room := samples(t), newWorld(0), fence.Room(t, 1<<20)
	scanner := new(scan.Scanner)
	for i := range rounds(5000) {
		s := all[i%len(all)]
		data := damage(w.Rand, s.data)
		edge := pick(w, room[:len(data)], room[len(room)-len(data):])
		copy(edge, data)
		d, err := loader.OpenBytes(edge)
		if err != nil || d.Info().NoScan {
			continue
		}
		eachEngine(d, func(engine string) {
			scanner.Reset(d.Engine(), scan.Options{Longest: i%2 == 0})
			for text, b := (scan.Text{Bytes: []byte(s.text), Final: true}), (scan.Batch{More: true}); b.More; {
				if check(scanner.Next(&text, &b)); len(b.Hits) > 0 && int(b.Hits[0].ID()) >= d.Len() {
					t.Fatalf("%s: ID %d is out of range", engine, b.Hits[0].ID())
				}
			}
		})
	}
}
