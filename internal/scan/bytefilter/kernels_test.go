package bytefilter

import "golang.org/x/sys/cpu"

// testedKernels returns those that this machine runs. Where a kernel is not compiled in, its
// number stands for plain Go.
func testedKernels() []Kernel {
	kernels := []Kernel{Go}
	if x := &cpu.X86; x.HasAVX2 && x.HasBMI2 || cpu.ARM64.HasASIMD {
		if kernels = append(kernels, 1); x.HasAVX512VBMI2 {
			kernels = append(kernels, 2)
		}
	}
	return kernels
}
