package scan

// Tuning holds every knob of a scan. Only tests and benchmarks turn them, to reach each
// path on a short text.
type Tuning struct {
	Kernel          *Kernel // set it with [Plan.UseKernel]
	Window          int     // bytes decoded at once, from 16 to MaxWindow
	StepBudget      int     // steps for each new symbol, before the fail links take over
	FewWalks        int     // the most that plain Go advances under a vector kernel
	ExpandAfter     int64   // steps in place, before an expansion is made
	BytesAfter      int64   // bytes scanned, before the byte filter is made
	FirstWordsAfter int64   // likewise for the set of first words
	LongLine        int     // the most of a line that Grep holds, given an overflow
	Thrifty         bool    // whether the engines for raw text decline where they do not pay

	// Which engines are tried. One that the file lacks must stay off.
	FirstWords, Bytes, SymbolFilter, Threaded bool
}

var tuned = Tuning{
	Window: MaxWindow,
	// Far above the 1 to 4 steps a symbol of natural text, and near where following fail
	// links is as fast.
	StepBudget: 16,
	// A vector kernel's latency is the same for one walk as for sixteen.
	FewWalks: 8,
	// No word is as long.
	LongLine: 1 << 20,
	Thrifty:  true,
}

// UseKernel makes scans and lookups run on another kernel than the fastest.
func (p *Plan) UseKernel(k *Kernel) {
	p.Kernel, p.array.Assembly = k, k != Go && p.hasAssembly
}
