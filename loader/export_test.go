package loader

import "github.com/datdict/datdict/internal/scan"

// Engine lets tests turn the scan's knobs. A closed dictionary gives some of no effect.
func (d *Dict) Engine() *scan.Plan {
	if v := d.view.Load(); v != nil {
		return &v.plan
	}
	return new(scan.Plan)
}

// UseKernel makes scans and lookups run on one kernel.
func (d *Dict) UseKernel(kernel *scan.Kernel) {
	if v := d.view.Load(); v != nil {
		v.plan.UseKernel(kernel)
	}
}

// SetLongLine says from what size on lines overflow.
func (d *Dict) SetLongLine(size int) { d.Engine().LongLine = size }
