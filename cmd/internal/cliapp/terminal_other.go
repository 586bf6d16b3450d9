//go:build !windows

package cliapp

import "os"

func obeyEscapes(*os.File) bool { return true }
