// Package chars keeps released versions of the beam module compiling, since a program
// may pair one with a later version of this module. They also import textio, textio/record,
// escape and mapping, which must stay where they are. New code uses package text/chars.
package chars

import "github.com/datdict/datdict/internal/text/chars"

// MaxRun is [chars.MaxRun].
const MaxRun = chars.MaxRun
