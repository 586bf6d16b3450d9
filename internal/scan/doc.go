// Package scan finds a dictionary's words in text. docs/design.md follows one text
// through it, and says how to add to it.
//
// A [Scanner] is a pipeline of stages, which share the contract of [Stage]:
//
//	fold → find → merge → judge → choose → convert
//
// The first stage, the finder, takes the text a window at a time, folds it, and lets one
// engine find the matches. Each engine has a file engine_*.go, and each later stage a file
// stage_*.go. The other files hold the inner loops, which a [Kernel] gathers.
//
// Nothing here trusts the file. On a damaged one a scan gives wrong matches, but
// each lies within the text and has an ID in range.
package scan
