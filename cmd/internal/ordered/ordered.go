// Package ordered runs tasks in parallel and lets them publish their results
// in the order they were started.
package ordered

// Group runs tasks. Its methods are for one goroutine.
type Group struct {
	working chan struct{} // a token for each task that has not yet asked for its turn
	started chan struct{} // a token for each unfinished task
	last    chan struct{} // closed when the latest task has finished
}

// NewGroup returns a Group in which jobs tasks work at once. As many again may
// be waiting for their turn, so that a slow task does not idle the other cores,
// and what the waiting tasks hold stays bounded.
func NewGroup(jobs int) *Group {
	g := &Group{working: make(chan struct{}, jobs), started: make(chan struct{}, 2*jobs), last: make(chan struct{})}
	close(g.last)
	return g
}

// Go starts task, once there is room for it. The task calls awaitTurn, as often
// as it likes, to wait until every earlier task has finished; from then on it
// alone may touch what the tasks share.
func (g *Group) Go(task func(awaitTurn func())) {
	g.started <- struct{}{}
	g.working <- struct{}{}
	previous, finished := g.last, make(chan struct{})
	g.last = finished
	go func() {
		hasTurn := false
		awaitTurn := func() {
			if !hasTurn {
				hasTurn = true
				<-g.working
				<-previous
			}
		}
		task(awaitTurn)
		awaitTurn()
		close(finished)
		<-g.started
	}()
}

// Wait returns when all tasks have finished. The Group can be used again.
func (g *Group) Wait() { <-g.last }
