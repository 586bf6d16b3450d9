// Package fence gives tests memory between two pages that fault, to show that a kernel reads
// nothing outside its input. It is empty on systems other than Linux and macOS.
package fence
