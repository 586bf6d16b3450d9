package scan

// Hit is a match in one machine word: a span above an ID. Inside a window a span
// counts symbols; as a Scanner returns it, bytes from the batch's origins.
type Hit uint64

// span is a start and, above it, an end, each below reach.
type span uint32

const (
	reach    = 1 << 12
	endShift = 20
	// maxOffset bounds the offsets in a batch. It leaves room for rounding up to UTF-16.
	maxOffset = reach - 1

	// oneLonger, added to a span, takes in one more symbol.
	oneLonger = 1 << endShift
	// oneLater, added to a span, moves it on by one symbol.
	oneLater = oneLonger + 1
)

func newSpan(start, end int) span { return span(start) + span(end)<<endShift }

func (s span) start() int { return int(s % reach) }
func (s span) end() int   { return int(s >> endShift) }

func (s span) hit(id uint32) Hit { return Hit(s)<<32 | Hit(id) }

// Start returns where the match starts.
func (h Hit) Start() int { return int(h >> 32 % reach) }

// End returns where the match ends.
func (h Hit) End() int { return int(h >> (32 + endShift)) }

// ID returns the word's ID.
func (h Hit) ID() uint32 { return uint32(h) }

// wrap leaves a position in a window as it is, and shows the compiler that it
// needs no bounds check.
func wrap(at int) int { return at & (reach - 1) }
