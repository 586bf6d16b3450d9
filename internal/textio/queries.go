package textio

import "strings"

// NextQuery is like [Lines.Next] for a stream of queries, where each line must get one
// answer. A byte-order mark inside a line is part of it, and only those at its ends are dropped.
func (l *Lines) NextQuery() (line string, ok bool) {
	if l.chunk == "" && !l.fill() {
		return "", false
	}
	hasMark := l.hasMark
	l.hasMark = false
	line, ok = l.Next()
	if l.hasMark = hasMark; hasMark {
		line = strings.Trim(line, mark)
	}
	return line, ok
}
