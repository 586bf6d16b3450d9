package loader

import (
	"math"
	"sync/atomic"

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

// odds is what segmenting has learned of a dictionary.
type odds struct {
	total       segment.Log
	longestWord uint32 // in symbols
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
	if o = v.odds.Load(); o != nil {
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
		o.total, o.longestWord = total.Log(), v.file.MaxDepth
		return nil
	})
	if err != nil {
		return nil, err
	}
	v.odds.Store(o)
	return o, nil
}

// weigh sets each of logs to the logarithm of the weight of a match's word.
func (o *odds) weigh(d *Dict, logs []segment.Log, matches []Match) error {
	if len(o.logs) == 0 {
		clear(logs)
		return nil
	}
	// This loop waits for nothing, so its cache misses overlap. A word that has not been
	// seen gives all ones, and no logarithm has the highest of those.
	known, unknown := o.logs, uint32(0)
	for i := range matches[:len(logs)] {
		log := known[matches[i].ID].Load() - 1
		logs[i], unknown = segment.Log(log), unknown|log
	}
	if unknown != math.MaxUint32 {
		return nil
	}
	for i, m := range matches {
		if logs[i] == math.MaxUint32 {
			weight, err := d.Weight(m.ID)
			if err != nil {
				return err
			}
			logs[i] = segment.LogWeight(weight)
			known[m.ID].Store(uint32(logs[i]) + 1)
		}
	}
	return nil
}
