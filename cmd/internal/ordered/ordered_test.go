package ordered

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestTurnsComeInOrderAndTasksAreBounded(t *testing.T) {
	const jobs, tasks = 3, 500
	var got, want []int
	var alive atomic.Int32
	g := NewGroup(jobs)
	for i := range tasks {
		want = append(want, i)
		g.Go(func(awaitTurn func()) {
			if n := alive.Add(1); n > 2*jobs {
				t.Errorf("%d tasks at once", n)
			}
			for range i * 7 % 11 {
				runtime.Gosched()
			}
			awaitTurn()
			awaitTurn()
			got = append(got, i)
			alive.Add(-1)
		})
	}
	g.Wait()
	if !slices.Equal(got, want) {
		t.Errorf("turns came as %v", got)
	}
}

func TestLaterTasksWorkWhileTheFirstIsBusy(t *testing.T) {
	worked := make(chan int, 3)
	var got []int
	g := NewGroup(2)
	g.Go(func(func()) { got = []int{<-worked, <-worked, <-worked} })
	for i := range 3 {
		g.Go(func(func()) { worked <- i })
	}
	g.Wait()
	if !slices.Equal(got, []int{0, 1, 2}) {
		t.Errorf("the first task saw %v", got)
	}
}
