//go:build !unix

package builder

// syncDir has nothing to do where a directory cannot be synced.
func syncDir(string) error { return nil }
