package cliapp

// Version is the project's version. The Makefile and the wheel's build read it from here, so that
// the commands, the archive and the wheel report the same. The linker's -X flag may change it.
var Version = "0.2.0"
