package loader

import (
	"runtime"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/datdict/datdict/internal/text/segment"
)

// Weight returns the weight of the word with an ID, or 0 if it has none. It does not
// allocate. An ID outside [0, Len()) is an error.
func (d *Dict) Weight(id int) (weight int64, err error) {
	err = d.read(func(v *view) (err error) {
		if err = v.checkID(id); err == nil {
			weight = v.payload.Weight(uint32(id))
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	return weight, nil
}

// odds is what segmenting has learned of a dictionary's weights.
type odds struct {
	total segment.Log
	// logs holds by ID 1 more than the logarithm of the weight, or 0 until a text has the
	// word. It is empty without weights.
	logs []atomic.Uint32
}

// odds sums the weights, once in the dictionary's life.
func (d *Dict) odds() (o *odds, err error) {
	v := d.view.Load()
	if v == nil {
		return nil, d.named(ErrClosed)
	}
	if o = v.oddsSlot().Load(); o != nil {
		return o, nil
	}
	o = new(odds)
	err = d.read(func(v *view) error {
		var total segment.Total
		if v.payload.HasWeights {
			o.logs = make([]atomic.Uint32, v.file.Words)
			for id := range v.file.Words {
				total.Add(v.payload.Weight(id))
			}
		}
		o.total = total.Log()
		return nil
	})
	if err != nil {
		return nil, err
	}
	v.oddsSlot().Store(o)
	return o, nil
}

// learn fills in a word's place in logs, and returns what it put there.
func (o *odds) learn(d *Dict, id int) (uint32, error) {
	weight, err := d.Weight(id)
	if err != nil {
		return 0, err
	}
	known := uint32(segment.LogWeight(weight)) + 1
	o.logs[id].Store(known)
	return known, nil
}

// oddsSlots holds the odds of each view for as long as the view lives.
var oddsSlots sync.Map

func (v *view) oddsSlot() *atomic.Pointer[odds] {
	key := weak.Make(v)
	slot, ok := oddsSlots.Load(key)
	if !ok {
		slot, _ = oddsSlots.LoadOrStore(key, new(atomic.Pointer[odds]))
		runtime.AddCleanup(v, func(key weak.Pointer[view]) { oddsSlots.Delete(key) }, key)
	}
	return slot.(*atomic.Pointer[odds])
}
