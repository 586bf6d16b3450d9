package loader

import "github.com/datdict/datdict/internal/scan"

// Engine lets tests choose a kernel and lower thresholds.
func (d *Dict) Engine() *scan.Engine { return &d.engine }
