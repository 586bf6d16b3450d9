// Package promises holds the tests of what the project tells its users: that the
// released API stays, and that the manual's examples work.
package promises
