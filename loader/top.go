package loader

import (
	"iter"
	"sync"

	"github.com/datdict/datdict/internal/layout/edits"
	"github.com/datdict/datdict/internal/trie"
)

// Top yields the entries that start with prefix, heaviest first and then by ID.
// Each costs time in the logarithm of their number, so take the first K and stop.
func (d *Dict) Top(prefix string) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		if ids, err := d.idRange(prefix); err != nil {
			yield(Entry{}, err)
		} else {
			d.heaviestFirst([]edits.Span{ids}, yield)
		}
	}
}

// heaviestFirst yields the entries of some spans, which rise and do not overlap, by weight
// and then by ID. It reports whether it came to the end, with no error.
func (d *Dict) heaviestFirst(spans []edits.Span, yield func(Entry, error) bool) bool {
	if !d.info.HasWeights {
		return d.inOrder(spans, yield)
	}
	q := contenderQueues.Get().(*contenders)
	defer q.release()
	*q = (*q)[:0]

	var count uint32
	for _, ids := range spans {
		count += ids.High - ids.Low
	}
	var won contender
	for i := range count {
		var e Entry
		err := d.read(func(v *view) (err error) {
			if i == 0 {
				for _, ids := range spans {
					q.cover(v, ids.Low, ids.High)
				}
			} else if !q.split(v, won) {
				return trie.ErrStructure
			}
			won = q.pop()
			if won.id < spans[0].Low || won.id >= spans[len(spans)-1].High {
				return trie.ErrStructure
			}
			e, err = v.entry(int(won.id))
			return err
		})
		if err != nil {
			yield(Entry{}, err)
			return false
		}
		if !yield(e, nil) {
			return false
		}
	}
	return true
}

// contender is a node of the weights' tournament, with the word that won it.
type contender struct {
	weight   int64
	id, node uint32
}

func (c contender) beats(other contender) bool {
	return c.weight > other.weight || c.weight == other.weight && c.id < other.id
}

// contenders is a heap of nodes that together cover the words not yet yielded.
// It is written out because container/heap allocates for each push.
type contenders []contender

var contenderQueues = sync.Pool{New: func() any { return new(contenders) }}

func (q *contenders) release() {
	const size = 16 // of a contender
	if cap(*q)*size <= maxPooled {
		contenderQueues.Put(q)
	}
}

// cover adds the fewest nodes that cover the IDs in [low, high).
func (q *contenders) cover(v *view, low, high uint32) {
	for low, high = low+v.file.Words, high+v.file.Words; low < high; low, high = (low+1)/2, high/2 {
		if low%2 == 1 {
			q.push(v, low)
		}
		if high%2 == 1 {
			q.push(v, high-1)
		}
	}
}

// split adds the nodes that a winner beat on its way up. It reports whether that
// way leads to the winner's node, as it does in a sound file.
func (q *contenders) split(v *view, won contender) bool {
	node := v.file.Words + won.id
	for ; node > won.node; node /= 2 {
		q.push(v, node^1)
	}
	return node == won.node
}

func (q *contenders) push(v *view, node uint32) {
	c := contender{node: node}
	if plain := &v.file.Weights; plain.Present() { // the commonest case costs no call
		c.id = plain.Best(node)
		c.weight = plain.At(c.id)
	} else {
		c.id, c.weight = v.payload.Best(node)
	}
	heap := append(*q, c)
	i := len(heap) - 1
	for ; i > 0 && c.beats(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = c, heap
}

func (q *contenders) pop() contender {
	heap := *q
	best, c, n := heap[0], heap[len(heap)-1], len(heap)-1
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if heap[child+1].beats(heap[child]) {
			child++
		}
		if !heap[child].beats(c) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = c, heap[:n]
	return best
}
