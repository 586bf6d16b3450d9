package loader

import "github.com/datdict/datdict/internal/scan"

// Engine lets tests lower thresholds. A closed dictionary gives one of no effect.
func (d *Dict) Engine() *scan.Engine {
	if v := d.view.Load(); v != nil {
		return &v.engine
	}
	return new(scan.Engine)
}

// UseKernel makes scans and lookups run on one kernel.
func (d *Dict) UseKernel(kernel *scan.Kernel) {
	if v := d.view.Load(); v != nil {
		v.engine.Kernel, v.trie.Array.Assembly = kernel, kernel != scan.Go && v.trie.Array.File != nil
	}
}

// SetLongLine says from what size on lines overflow.
func (d *Dict) SetLongLine(size int) { d.view.Load().longLine = size }
