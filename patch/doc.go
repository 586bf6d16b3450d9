// Package patch updates a dictionary by its changes alone. [Digest] names a dictionary's
// content, [Diff] writes what changed between two as text that a person can review, and
// [Apply] makes the new file from the old one and that text. They serve words and rules in
// every layout, and spec/PATCH.md defines the digest and the text.
//
// Each first compares the dictionaries that it is given with their checksums.
package patch

import "errors"

// The errors of this package, for [errors.Is].
var (
	// ErrIncomparable is two dictionaries that differ in folding or in kind of key.
	ErrIncomparable = errors.New("no patch leads from one to the other")
	// ErrBadPatch is a patch that is malformed, cut or altered.
	ErrBadPatch = errors.New("bad patch")
	// ErrMismatch is a patch that was made for other content.
	ErrMismatch = errors.New("the patch was made for other content")
)
