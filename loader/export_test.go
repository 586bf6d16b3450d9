package loader

import "github.com/datdict/datdict/internal/scan"

// Engine lets tests choose a kernel and lower thresholds.
func (d *Dict) Engine() *scan.Engine { return &d.engine }

// UseKernel makes scans and lookups run on one kernel.
func (d *Dict) UseKernel(kernel *scan.Kernel) {
	d.engine.Kernel, d.trie.Array.Assembly = kernel, kernel != scan.Go
}
