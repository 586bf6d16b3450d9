package cliapp

import (
	"os"

	"golang.org/x/sys/windows"
)

// obeyEscapes puts a console in virtual-terminal mode, without which it prints the escape
// sequences as text. Consoles before Windows 10 have no such mode.
func obeyEscapes(f *os.File) bool {
	var mode uint32
	console := windows.Handle(f.Fd())
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_PROCESSED_OUTPUT|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
